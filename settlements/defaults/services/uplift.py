"""Issuing a set of uplift invoices, and passing on what it brings in."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from settlements.billing.accounts import CASH
from settlements.billing.models import Cycle, Item, Source
from settlements.billing.services import Books, add_items
from settlements.defaults import accounts
from settlements.defaults.models import Case, Charge, Claim, Debt, Event, Levy, UpliftSet
from settlements.defaults.rulebook import CAP, METHOD, SPACING_DAYS, WAIT_DAYS
from settlements.defaults.rules.schedule import PlannedSet, ShortPayment
from settlements.defaults.rules.shares import EQUAL_PART, CannotShare, Shares
from settlements.defaults.rules.waterfall import in_order
from settlements.defaults.services.bases import Bases, Basis
from settlements.defaults.services.cases import cases_known_to
from settlements.defaults.services.news import announce_uplift
from settlements.defaults.services.planning import (
    last_set,
    left_to_uplift,
    planned_sets,
    short_claims,
    short_payers,
)
from settlements.defaults.services.shortfalls import make_good
from settlements.jobs.models import Job
from settlements.jobs.services import Day, enqueue
from settlements.jobs.services.queueing import requeue_all
from settlements.kernel.allocation import LARGEST_REMAINDER
from settlements.kernel.money import ZERO, total
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import calendars_for, today
from settlements.store import insert_all, update_all

WAITING_SET = "uplift-set"
CHARGE = "uplift"


@dataclass(frozen=True)
class _Draft:
    """A levy that has been worked out but not stored."""

    case: Case
    origin: Case
    parts: Sequence[ShortPayment[Claim]]
    basis: Basis
    shares: Shares

    @property
    def amount(self) -> Decimal:
        return total(part.amount for part in self.parts)


class _LevyNotShared(CannotShare):
    """One case's levy cannot be worked out, and so the whole set waits."""

    def __init__(self, case: Case, cause: str) -> None:
        super().__init__(f"a way to share default {case} {cause}")
        self.case, self.unnamed = case, f"a way to share a short payment {cause}"


def may_be_due(day: Day) -> bool:
    """A quick check, for the many days on which no set can go out."""
    market = day.market
    if not day.is_business_day:
        return False
    # A live market has reached the present once no later Business Day has ended.
    if market.live and day.calendars.business.add(day.date, 1) < today(market):
        return False
    requeue_all(market.jobs.filter(kind=WAITING_SET, status=Job.Status.WAITING))
    last = last_set(market)
    if last and (day.date - last.date).days < day.rules[SPACING_DAYS]:
        return False
    return (
        short_claims(market).filter(shortfall__date__lte=day.date - timedelta(day.rules[WAIT_DAYS])).exists()
    )


def issue_due_set(day: Day) -> UpliftSet | None:
    """Issue the set that falls on this day, if there is one. One that cannot be shared waits, as a job."""
    market = day.market
    if (planned := _due(day)) is None:
        return None
    number = market.uplift_sets.count() + 1
    try:
        drafts = _share(day, planned)
    except CannotShare:
        enqueue(market, WAITING_SET, number, again=True)
        return None
    uplift_set = market.uplift_sets.create(number=number, date=day.date, amount=planned.amount)
    bases = Bases(market, day.date, day.rules)
    with Books(market, day) as books:
        for draft in drafts:
            _levy(books, uplift_set, draft, bases)
        if not any(draft.shares for draft in drafts):  # all falls outside the books, so no invoice falls due
            _collect(books, day.date, [])
    announce_uplift(uplift_set)
    return uplift_set


def why_not_shared(market: Market, reader: CounterParty | None = None) -> str:
    """What the overdue set still lacks; nothing, once it can go out on the next Business Day.

    A Counter-Party that is the `reader` is told only of a case that it may know of.
    """
    day = Day(market, calendars_for(market).business.roll(market.business_date))
    try:
        if planned := _due(day):
            _share(day, planned)
    except _LevyNotShared as cause:
        known = cases_known_to(market, reader).filter(pk=cause.case.pk).exists()
        return str(cause) if known else cause.unnamed
    return ""


def set_waiting_for(market: Market, reader: CounterParty | None = None) -> str:
    held_up = market.jobs.filter(kind=WAITING_SET).exclude(status=Job.Status.DONE).exists()
    return why_not_shared(market, reader) if held_up else ""


def collect_uplift(books: Books, cycle: Cycle, debts: Sequence[Debt]) -> dict[Debt, Decimal]:
    """Pass a set's receipts to the earliest shortfalls. The latest stay short, now of the unpaid `debts`.

    Returns what is left of the debts with nobody short of it, which is only ever rounding.
    """
    return _collect(books, cycle.issued, debts)


def _collect(books: Books, issued: date, debts: Sequence[Debt]) -> dict[Debt, Decimal]:
    levies = Levy.objects.filter(uplift_set__market=books.market, uplift_set__date=issued, collected=False)
    billed = Claim.objects.filter(levy__in=levies, holder=Claim.Holder.BILLED)
    claims = list(billed.select_related("levy__uplift_set").order_by("shortfall__date", "pk"))
    receipts = total(claim.amount for claim in claims) - total(debt.amount for debt in debts)
    received = dict(in_order(receipts, [(claim, claim.amount) for claim in claims]))

    unbacked = {debt: debt.amount for debt in debts}
    paid: dict[int, Decimal] = defaultdict(Decimal)
    unpaid: dict[Levy, Decimal] = defaultdict(Decimal)
    moved = []
    for claim in claims:
        claim.holder = Claim.Holder.UPLIFT
        paid[claim.shortfall_id] += received.get(claim, ZERO)
        still_short = claim.amount - received.get(claim, ZERO)
        for debt, part in in_order(still_short, unbacked.items()):
            unbacked[debt] -= part
            moved.append(claim.part(part, Claim.Holder.SHORT, debt=debt))
        if still_short and claim.levy:
            unpaid[claim.levy] += still_short
    update_all(claims, ["holder"])
    insert_all(moved)
    levies.update(collected=True)
    make_good(books, {shortfall: amount for shortfall, amount in paid.items() if amount})
    for levy, amount in unpaid.items():
        memo = f"Unpaid in set {levy.uplift_set.number}, and to be uplifted in its recipients' own cases."
        Event.objects.create(
            case_id=levy.case_id, date=books.date, kind=Event.Kind.UPLIFT_UNPAID, amount=amount, memo=memo
        )
    return {debt: amount for debt, amount in unbacked.items() if amount}


def _due(day: Day) -> PlannedSet[Claim] | None:
    planned = next(planned_sets(day.market, day.date, left_to_uplift(day.market, day.rules)), None)
    return planned if planned and planned.date == day.date else None


def _share(day: Day, planned: PlannedSet[Claim]) -> list[_Draft]:
    drafts = _drafts(day, planned, "")
    charged, cap = [total(share.value for share in draft.shares.values()) for draft in drafts], day.rules[CAP]
    # Rounding each line alone must not pass the cap, nor round a levy of a few cents away to nothing.
    if not all(charged) or (cap is not None and total(charged) > cap):
        return _drafts(day, planned, LARGEST_REMAINDER)
    return drafts


def _drafts(day: Day, planned: PlannedSet[Claim], rounding: str) -> list[_Draft]:
    groups: dict[tuple[Case, Case], list[ShortPayment[Claim]]] = defaultdict(list)
    for part in planned.parts:
        groups[part.of.debt.case, part.of.origin].append(part)
    bases, method, drafts = Bases(day.market, day.date, day.rules), day.rules[METHOD], []
    for (case, origin), parts in groups.items():
        basis = bases.basis(method, day.date, origin)
        without = short_payers(case, origin) | bases.spared
        try:
            shares = bases.share_out(basis, total(part.amount for part in parts), without, rounding)
        except CannotShare as cause:
            raise _LevyNotShared(case, f"by {method}: {cause}") from None
        for code, share in shares.items():
            if equal := share.find(EQUAL_PART):
                bases.equal_paid[code] += equal.value
        drafts.append(_Draft(case, origin, parts, basis, shares))
    return drafts


def _levy(books: Books, uplift_set: UpliftSet, draft: _Draft, bases: Bases) -> None:
    case, basis = draft.case, draft.basis
    levy = uplift_set.levies.create(
        case=case,
        origin=draft.origin,
        method=basis.method,
        first_month=basis.first,
        last_month=basis.last,
        amount=draft.amount,
        outside=draft.amount - total(one.value for one in draft.shares.values()) if bases.own_book else ZERO,
    )
    for part in draft.parts:
        part.of.amount -= part.amount
    update_all([part.of for part in draft.parts], ["amount"])
    insert_all([part.of.part(part.amount, Claim.Holder.BILLED, levy=levy) for part in draft.parts])

    first = "" if case == draft.origin else f", which left uplift for {draft.origin} unpaid"
    charges = []
    for code, share in draft.shares.items():
        item = Item(
            participant=bases.participants[code],
            source=Source.UPLIFT,
            kind=CHARGE,
            operating_day=books.date,
            amount=share.value,
            description=f"{uplift_set} for default {case}{first}",
            explanation=share.to_json(),
        )
        equal = figure.value if (figure := share.find(EQUAL_PART)) else ZERO
        charges.append(
            Charge(levy=levy, participant=item.participant, item=item, amount=item.amount, equal_part=equal)
        )
    add_items(books.market, [charge.item for charge in charges], books.day)
    insert_all(charges)
    odd = levy.amount - levy.outside - total(charge.amount for charge in charges)
    entries = {CASH: levy.outside, accounts.OUTSIDE: -levy.outside}
    books.post("uplift_outside", entries, str(levy), key=levy.journal_key, cause=levy)
    entries = {CASH: odd, accounts.ROUNDING: -odd}
    books.post("uplift_rounding", entries, str(levy), key=levy.journal_key, cause=levy)
    memo = f"Set {uplift_set.number} charges {len(charges)} participants by {basis.method} of {basis.months}."
    case.events.create(date=books.date, kind=Event.Kind.UPLIFTED, amount=levy.amount, memo=memo)
