"""What a Counter-Party's last release, or its merger, needs of its dealings."""

from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Max, Q, Sum

from credit.rules.inputs import INPUTS, SHARES
from credit.services.inputs import InputKey, record_inputs
from crr.auctions.models import Bid
from crr.auctions.services.limits import auction_limits
from crr.services.loading import load_crrs
from settlements.billing import accounts
from settlements.billing.models import OPEN, UNBILLED
from settlements.billing.services import collateral_by_kind, record_collateral
from settlements.collateral.services.interest import credit_last_interest
from settlements.collateral.services.watching import review
from settlements.energy.services.due import days_not_final
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, dollars, total
from settlements.ledger.services import post
from settlements.markets.models import CounterParty


def require_nothing_due(party: CounterParty) -> None:
    if causes := [*_in_progress(party), *_still_to_pay(party)]:
        raise UserError(f"More can still fall due from {party}: it has {'; '.join(causes)}.")


def return_collateral(party: CounterParty) -> None:
    today = party.market.business_date
    credit_last_interest(party)
    for kind, amount in _held(party).items():
        record_collateral(party, f"release/{party}/{kind}", today, -amount, kind)


def hand_over(party: CounterParty, into: CounterParty) -> None:
    """Pass its collateral and credit inputs on. Its other history is read through `merged_into`."""
    if causes := list(_in_progress(party)):
        raise UserError(f"{party} cannot be merged while it has {'; '.join(causes)}.")
    if case := into.default_cases.filter(closed_on=None).first():
        raise UserError(f"{into} cannot take {party} over while its default case {case} is open.")
    market, held = party.market, _held(party)
    if held:
        words = f"Pass {dollars(total(held.values()))} of collateral from {party} to {into}"
        needs_approval(words, "credit.pass_collateral", party=party.code, into=into.code, held=held)
    amounts = {accounts.collateral(party.code, kind): amount for kind, amount in held.items()}
    amounts |= {accounts.collateral(into.code, kind): -amount for kind, amount in held.items()}
    memo = f"{party} merged into {into}"
    post(market, market.business_date, "merger", memo, amounts, key=(party.code,), once=True, cause=party)
    party.instruments.update(counter_party=into)
    review(market)
    record_inputs(market, _joint_inputs(party, into))


def _held(party: CounterParty) -> dict[str, Decimal]:
    kinds = collateral_by_kind(party.market, [party.code]).get(party.code, {})
    return {kind: amount for kind, amount in kinds.items() if amount}


def _in_progress(party: CounterParty) -> Iterator[str]:
    """What is under way in the Counter-Party's own name, and so must end first."""
    market = party.market
    if case := party.default_cases.filter(closed_on=None).first():
        yield f"the open default case {case}"
    if declaration := party.default_declarations.filter(case=None, withdrawn_on=None).first():
        yield f"the declaration of default {declaration.reference}, which is still to take effect"
    if call := party.collateral_calls.filter(met=None).order_by("date").first():
        yield f"the unmet collateral call of {call.date}"
    if (
        movement := party.collateral_movements.filter(taken=None, reversed_by=None)
        .order_by("date", "reference")
        .first()
    ):
        yield f"the collateral movement {movement.reference}, which is still to be booked"
    limits = auction_limits(market, market.business_date, [party.pk]).get(party.pk)
    bids = Bid.objects.filter(participant__counter_party=party, withdrawn=False)
    if (limits and limits.requested + limits.assigned) or bids.filter(
        auction__results_date__gte=market.business_date
    ).exists():
        yield "bids or a credit limit in an auction whose results are still to come"


def _still_to_pay(party: CounterParty) -> Iterator[str]:
    market, own = party.market, Q(participant__counter_party=party)
    if invoice := market.invoices.filter(own, OPEN, amount__gt=0).order_by("issued", "number").first():
        yield f"the unpaid invoice {invoice}"
    unbilled = market.items.filter(own, UNBILLED, amount__gt=0).aggregate(net=Sum("amount"))["net"]
    if unbilled:
        yield f"{dollars(unbilled)} that is still to be invoiced"
    if (
        waiting := market.statements.filter(own, item=None, cancelled=None, settled=False)
        .order_by("operating_day")
        .first()
    ):
        yield f"a statement for {waiting.operating_day} whose date is still to come"
    days = days_not_final(market).values("day")
    metered = market.determinants.filter(own, batch__day__in=days, batch__withdrawn=False)
    lines = market.imported_lines.filter(own, operating_day__in=days, withdrawn=False)
    # Even with its determinants undone, what it was paid for them has yet to be taken back.
    stated = market.statements.filter(own, operating_day__in=days, withdrawn=None).exclude(computed=None)
    lasts = (
        metered.aggregate(day=Max("batch__day"))["day"],
        *(rows.aggregate(day=Max("operating_day"))["day"] for rows in (lines, stated)),
    )
    if last := max(filter(None, lasts), default=None):
        yield f"energy statements that are still to be computed, up to the operating day {last}"
    counting = Q(invoiced=None) | Q(invoiced__gt=market.business_date)
    estimates = market.credit_estimates.filter(Q(counter_party=party) | Q(counter_party__merged_into=party))
    if estimate := estimates.filter(counting, amount__gt=0).order_by("reference").first():
        yield f"the estimate {estimate.reference}"
    owners = party.participants.values_list("pk", flat=True)
    if len(load_crrs(market, first=market.business_date, owners=owners)):
        yield "CRRs that have not expired"


def _joint_inputs(party: CounterParty, into: CounterParty) -> dict[InputKey, Decimal]:
    """The two parties' inputs added up, on each date of either. Only two pure traders make a pure trader."""
    joint: dict[InputKey, Decimal] = {}
    for term in (name for name, spec in INPUTS.items() if not spec.market_wide):
        both = [
            dict(one.credit_inputs.filter(term=term).values_list("date", "value")) for one in (party, into)
        ]
        held = [ZERO, ZERO]
        for day in sorted({*both[0], *both[1]}):
            # An RTL holds for its own day only.
            held = [own.get(day, ZERO if term == "RTL" else old) for own, old in zip(both, held, strict=True)]
            joined = min(held) if term == "TRADER" else max(held) if term in SHARES else sum(held, ZERO)
            joint[into.pk, term, day] = joined
    return joint
