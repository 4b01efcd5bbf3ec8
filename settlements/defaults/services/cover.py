"""The fund pays before uplift: a defaulter's own contribution, then the rest as far as it reaches."""

from collections import defaultdict
from decimal import Decimal

from settlements.billing.models import PaidBy
from settlements.billing.services import Books
from settlements.defaults import accounts
from settlements.defaults.models import Claim, Event, FundEntry
from settlements.defaults.rulebook import FUND, FUND_MUTUAL
from settlements.defaults.rules.funds import INSURANCE, NO_FUND
from settlements.defaults.rules.waterfall import in_order, pro_rata
from settlements.defaults.services.collection import dues_of, fill
from settlements.defaults.services.funds import holdings, move
from settlements.defaults.services.planning import short_claims
from settlements.defaults.services.queries import debtors
from settlements.defaults.services.recoveries import pay_due
from settlements.defaults.services.shortfalls import make_good
from settlements.kernel.money import total
from settlements.store import insert_all, update_all


def draw_on_fund(books: Books) -> bool:
    """Says whether any money moved."""
    kind = books.rules[FUND]
    if kind == NO_FUND or not (owing := debtors(books.market)):
        return False
    forfeited = _forfeit_own(books, list(owing))
    books.flush()
    covered = (kind == INSURANCE or books.rules[FUND_MUTUAL]) and _cover(books)
    return forfeited or covered


def _forfeit_own(books: Books, parties: list[int]) -> bool:
    market = books.market
    own = {
        owner: held
        for owner, held in holdings(market, participant__counter_party__in=parties).items()
        if held > 0
    }
    if not own:
        return False
    party_of = dict(
        market.participants.filter(pk__in=[pk for _, pk in own]).values_list("pk", "counter_party")
    )
    dues = dues_of(books, set(party_of.values()))
    for owner, held in sorted(own.items()):
        for due, amount in fill(held, dues.get(party_of[owner[1]], ())):
            move(books, FundEntry.Kind.FORFEITED, {owner: -amount})
            pay_due(books, due, amount, PaidBy.FUND, accounts.FUND, "its own fund contribution")
    return True


def _cover(books: Books) -> bool:
    held = holdings(books.market)
    if (reach := total(held.values())) <= 0:
        return False
    taken = list(in_order(reach, ((claim, claim.amount) for claim in short_claims(books.market))))
    paid: dict[int, Decimal] = defaultdict(Decimal)
    events = []
    for claim, amount in taken:
        claim.amount -= amount
        paid[claim.shortfall_id] += amount
        shares = pro_rata(amount, held)
        held = {owner: balance - shares.get(owner, 0) for owner, balance in held.items()}
        move(
            books, FundEntry.Kind.PAID_OUT, {owner: -share for owner, share in shares.items()}, claim.debt_id
        )
        memo = f"The fund pays those who were short-paid on {claim.shortfall.date}."
        events.append(
            Event(case=claim.debt.case, date=books.date, kind=Event.Kind.FUND_PAID, amount=amount, memo=memo)
        )
        entries = {accounts.FUND: amount, accounts.FUND_PAID_OUT: -amount}
        key = (FundEntry.Kind.PAID_OUT, *claim.debt.journal_key)
        books.post("fund", entries, str(claim.shortfall), key=key, cause=events[-1])
    update_all([claim for claim, _ in taken], ["amount"])
    insert_all([claim.part(amount, Claim.Holder.FUND) for claim, amount in taken])
    insert_all(events)
    make_good(books, paid)
    return bool(taken)
