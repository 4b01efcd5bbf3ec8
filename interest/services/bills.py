"""Putting lines 1667 and 2667 on the monthly bill."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from interest import accounts
from interest.models import Distribution, Line
from interest.rulebook import INTEREST_DISPLAY
from interest.rules import bill
from interest.rules.assessment import Pot
from interest.rules.display import ITEM_KINDS, caption, shown_as
from interest.rules.explain import Tree, explain_entry, explain_lines, explain_pot
from interest.services import month_totals
from interest.services.calendar import bill_date, next_billing_month
from interest.services.planning import BillPlan, plan_bill
from settlements.billing.models import Item, Source
from settlements.billing.services import add_items
from settlements.jobs.services import Day
from settlements.kernel.money import ZERO, total
from settlements.kernel.months import month_end, month_label
from settlements.kernel.rulebook import PJM
from settlements.ledger.services import Draft, post_all
from settlements.markets.services import rulebook_for
from settlements.store import copy_rows, insert_all


class BillEntry(NamedTuple):
    """What the bill shows as one amount."""

    member: str
    line_item: int
    event: int
    for_month: date
    shown_as: bill.LineKind


def bill_performance(day: Day) -> None:
    """On the day of a monthly bill, add its instalments, credits and adjustments."""
    market = day.market
    if market.rulebook != PJM or bill_date(day, month := next_billing_month(day)) != day.date:
        return
    # A changed setting or holiday can bring a month's bill day round twice.
    if Distribution.objects.filter(event__market=market, billing_month__gte=month).exists():
        return
    plan = plan_bill(market, month, day.date)
    if not plan.changes:
        return
    members = dict(market.participants.values_list("code", "pk"))
    distributions = {change.pot: _distribution(change, plan, month, day.date) for change in plan.changes}
    insert_all(list(distributions.values()))
    _add_lines(day, month, plan, distributions, members)
    _set_aside(day, month, plan, distributions)
    adjusted = {(c.pot.month, plan.events[c.pot.assessment].area) for c in plan.changes if c.lines}
    events = {event: plan.assessments[pk] for pk, event in plan.events.items()}
    month_totals.publish(
        market, day.date, adjusted, events, {**plan.standing, **distributions}.values(), members
    )


def _distribution(change: bill.PotChange, plan: BillPlan, month: date, day: date) -> Distribution:
    pot, split = change.pot, change.split
    return Distribution(
        event=plan.events[pot.assessment],
        for_month=pot.month,
        component=pot.component.value,
        billing_month=month,
        issued=day,
        totals_in_force=split.revision,
        holdback_rate=split.holdback_rate,
        rounding=split.rounding,
        billed=split.billed,
        holdback=split.holdback,
        unpaid=split.unpaid,
        held=split.held,
        undistributed=change.shares.undistributed,
        odd_cents=change.shares.odd_cents,
        explanation=explain_pot(change, plan.assessments[pot.assessment]).to_json(),
    )


def _add_lines(
    day: Day,
    month: date,
    plan: BillPlan,
    distributions: Mapping[Pot, Distribution],
    members: Mapping[str, int],
) -> None:
    display = rulebook_for(day.market, month_end(month))[INTEREST_DISPLAY]
    grouped: dict[BillEntry, list[tuple[bill.BillLine, Tree]]] = defaultdict(list)
    for change in plan.changes:
        pot, assessment = change.pot, plan.assessments[change.pot.assessment]
        for line, tree in zip(change.lines, explain_lines(change, assessment), strict=True):
            entry = BillEntry(
                line.member, line.line_item, pot.assessment, pot.month, shown_as(line.kind, month, display)
            )
            grouped[entry].append((line, tree))
    entries = sorted(grouped)
    items = add_items(day.market, [_item(day, month, plan, members, e, grouped[e]) for e in entries], day)
    rows = (
        (
            distributions[line.pot].pk,
            item.pk,
            position,
            item.participant_id,
            entry.line_item,
            line.part.value,
            line.kind.value,
            entry.shown_as.value,
            line.amount,
        )
        for entry, item in zip(entries, items, strict=True)
        for position, (line, _) in enumerate(grouped[entry])
    )
    place = ("distribution", "item", "position", "participant")
    copy_rows(Line, [*place, "line_item", "part", "kind", "shown_as", "amount"], rows)


def _item(
    day: Day,
    month: date,
    plan: BillPlan,
    members: Mapping[str, int],
    entry: BillEntry,
    lines: Sequence[tuple[bill.BillLine, Tree]],
) -> Item:
    description = caption(entry.line_item, entry.shown_as, entry.for_month, str(plan.events[entry.event]))
    amount = total(line.amount for line, _ in lines)
    return Item(
        participant_id=members[entry.member],
        source=Source.PERFORMANCE,
        kind=ITEM_KINDS[entry.line_item],
        operating_day=month_end(entry.for_month),
        amount=amount,
        description=description,
        account=accounts.POOL,
        reference=":".join(map(str, ("performance", month_label(month), *entry))),
        explanation=explain_entry(description, amount, [tree for _, tree in lines]),
        bill_on=day.date,
    )


def _set_aside(day: Day, month: date, plan: BillPlan, distributions: Mapping[Pot, Distribution]) -> None:
    """Move what the bill's charges leave over, once its credits are paid, to the accounts that say why."""
    drafts = []
    for pot, now in distributions.items():
        moved = {
            account: getattr(plan.standing.get(pot), field, ZERO) - getattr(now, field)
            for account, field in accounts.SET_ASIDE.items()
        }
        key = (now.event.code, now.event.area, month_label(now.for_month), now.component)
        draft = Draft("performance", f"The bill for {month_label(month)}", key=key, cause=now)
        drafts.append(draft.add({**moved, accounts.POOL: -total(moved.values())}))
    post_all(day.market, day.date, drafts)


# The first release's name.
Entry = BillEntry
