"""Keeps outside code working that was written when signals asked questions. Add nothing here.

`settlements.compat` leads the released import paths to this module.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.dispatch import Signal

from credit import adapters as credit
from crr import adapters as crrs
from crr.auctions import adapters as auctions
from crr.auctions import signals as questions
from crr.auctions.models import Auction
from crr.liquidation import adapters as liquidation
from crr.models import Batch
from interest import adapters as interest
from interest.services.accruals import note_refunds
from settlements.billing import adapters as billing
from settlements.billing.models import Application, CollateralMovement, Cycle, Invoice, Payment
from settlements.billing.services import Books
from settlements.billing.signals import paying_out, withdrawing
from settlements.defaults import adapters as defaults
from settlements.defaults.models import Case
from settlements.defaults.signals import crr_activity, setting_apart
from settlements.kernel.errors import UserError
from settlements.markets.models import CounterParty, Market, Participant
from settlements.markets.signals import participant_moving

Date = datetime.date


class OutsideReceivers:
    """Bound last to five ports, so that an outside receiver's refusal or answer still counts."""

    def check_move(self, participant: Participant, counter_party: CounterParty) -> None:
        participant_moving.send(Participant, participant=participant, counter_party=counter_party)

    def check_withdrawal(self, movement: CollateralMovement) -> None:
        withdrawing.send(CollateralMovement, movement=movement)

    def parties_not_to_pay(self, market: Market) -> set[int]:
        return {party for answer in _answers(paying_out, Cycle, market=market) for party in answer}

    def set_apart(self, market: Market, unpaid: Mapping[Invoice, Decimal]) -> dict[int, Decimal]:
        return _added_up(_answers(setting_apart, Invoice, market=market, unpaid=unpaid))

    def monthly_activity(self, market: Market, month: Date) -> dict[tuple[int, str], Decimal]:
        return _added_up(_answers(crr_activity, Market, market=market, month=month))


def _answers(question: Signal, sender: type | None, **details: Any) -> list[Any]:
    return [answer for _, answer in question.send(sender, **details) if answer is not None]


def _added_up(answers: Iterable[Mapping[Any, Decimal]]) -> dict[Any, Decimal]:
    sums: dict[Any, Decimal] = defaultdict(Decimal)
    for answer in answers:
        for key, value in answer.items():
            sums[key] += value
    return sums


def ask(question: Signal, **details: Any) -> Any:
    """The answer to one of the questions in `crr.auctions.signals`, or to a signal of the caller's own."""
    ours: dict[Signal, Any] = {
        questions.credit_for_auctions: credit_for_auctions,
        questions.obligation_exposure: obligation_exposure,
        questions.portfolio_credit: portfolio_credit,
        questions.collecting_offers: offer,
    }
    if question in ours:
        return ours[question](**details)
    if answers := _answers(question, None, **details):
        return answers[0]
    raise UserError("No credit rules are installed, so an auction's credit cannot be checked.")


# The released receivers. They can still be called, but are connected to nothing.


def upload_held(log: Any, **_: Any) -> None:
    from settlements.files.services.uploads import propose_import  # it loads polars, which is slow

    propose_import(log)


def keep_debts_with_their_collateral(participant: Participant, **_: Any) -> None:
    billing.check_move(participant, participant.counter_party)


def repay_debts_first(books: Books, payments: Sequence[Payment], **_: Any) -> None:
    defaults.route_payments(books, payments)


def short_pay(books: Books, cycle: Cycle, unpaid: Sequence[Invoice], **_: Any) -> None:
    defaults.close_cycle(books, cycle, unpaid)


def pass_recoveries_on(books: Books, applications: Sequence[Application], **_: Any) -> None:
    defaults.follow_applications(books, applications)


def keep_a_defaulters_collateral(movement: CollateralMovement, **_: Any) -> None:
    defaults.check_withdrawal(movement)


def pay_no_debtor(market: Market, **_: Any) -> set[int]:
    return defaults.parties_not_to_pay(market)


def derive_activity(market: Market, month: Date, **_: Any) -> dict[tuple[int, str], Decimal]:
    return crrs.monthly_activity(market, month)


def date_by_the_calendar(batch: Batch, **_: Any) -> None:
    auctions.claim_batch(batch)


def start(case: Case, day: Date, **_: Any) -> None:
    liquidation.open_liquidation(case, day)


def book_dam_amount(held_for: int, operating_day: Date, date: Date, amount: Decimal, **_: Any) -> None:
    liquidation.book_dam_amount(held_for, operating_day, date, amount)


def look_for_more_crrs(market: Market, participant_ids: set[int], **_: Any) -> None:
    liquidation.review_holdings(market, participant_ids)


def look_for_auctions(market: Market, **_: Any) -> None:
    liquidation.review_calendar(market)


def offer(auction: Auction, **_: Any) -> Any:
    return liquidation.offers_in(auction)


def take_sales(auction: Auction, day: Date, **sent: Any) -> None:
    liquidation.take_cleared(auction, day, sent["sales"])


def collateral_leaving(movement: CollateralMovement, **_: Any) -> None:
    credit.check_withdrawal(movement)


def credit_for_auctions(
    market: Market, day: Date, counter_party_ids: Iterable[int], closing: bool = False, **_: Any
) -> Any:
    return credit.credit_for_auctions(market, day, counter_party_ids, closing=closing)


def obligation_exposure(market: Market, day: Date, **bids: Any) -> Any:
    columns = {name: bids[name] for name in ("source", "sink", "block", "month", "price")}
    return credit.obligation_exposure(market, day, **columns)


def portfolio_credit(
    market: Market,
    day: Date,
    counter_party: CounterParty,
    crrs: Any,
    price: Decimal,
    closing: bool = False,
    **_: Any,
) -> Any:
    return credit.portfolio_credit(market, day, counter_party, crrs, price, closing=closing)


def keep_non_performance_apart(
    market: Market, unpaid: Mapping[Invoice, Decimal], **_: Any
) -> dict[int, Decimal]:
    return interest.set_apart(market, unpaid)


def charge_interest_on_late_payments(books: Books, applications: Sequence[Application], **_: Any) -> None:
    interest.follow_applications(books, applications)


def pay_interest_on_refunds(books: Books, cycle: Cycle, **_: Any) -> None:
    note_refunds(books, cycle)
