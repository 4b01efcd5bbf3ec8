"""A default: what happened, where the money went, and who is left bearing the loss."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import Any

from django.db.models import F, Sum
from django.http import HttpRequest

from config.console import charts
from crr.liquidation.models import Liquidation
from crr.liquidation.rules.names import HELD, OFFER, SETTLE, SOLD, VOID
from crr.liquidation.services import tracking
from settlements.access.callers import Caller, caller_of
from settlements.defaults import services
from settlements.defaults.models import Case, Charge, Claim, Declaration, Event
from settlements.defaults.rulebook import METHOD
from settlements.kernel.money import ZERO, total
from settlements.markets.models import Participant
from settlements.web.admin import ResourceAdmin
from settlements.web.resources import visible

BEARERS = 12
DISPOSITIONS = {
    SOLD: ("Sold", "green"),
    SETTLE: ("Settling in the DAM", "blue"),
    OFFER: ("On offer", "amber"),
    HELD: ("Held for a later auction", "violet"),
    VOID: ("Void", "grey"),
}
HOLDERS = {
    Claim.Holder.SHORT: ("Short-paid, with no uplift invoiced yet", "red"),
    Claim.Holder.BILLED: ("Short-paid, with uplift invoiced", "amber"),
    Claim.Holder.UPLIFT: ("Paid by those charged uplift", "blue"),
    Claim.Holder.FUND: ("Paid by the default fund", "green"),
}
TITLES: dict[str, str] = {
    Event.Kind.DAM: "CRRs settled in the DAM",
    Event.Kind.AUCTION: "CRRs sold at auction",
    Event.Kind.SHORT_PAID: "Short-paid",
}
# What a day of missed payments brings, for each invoice in turn.
ROUTINE = (Event.Kind.COLLATERAL_DRAWN, Event.Kind.SET_OFF, Event.Kind.SHORT_PAID, Event.Kind.NOTICE)


@dataclass(frozen=True)
class Episode:
    """Events of one kind, with no milestone between them."""

    events: list[Event]

    @property
    def first(self) -> Event:
        return self.events[0]

    @property
    def last(self) -> Event:
        return self.events[-1]

    @property
    def title(self) -> str:
        return TITLES.get(self.first.kind) or self.first.get_kind_display().capitalize()

    @property
    def amount(self) -> Decimal:
        return total(event.amount for event in self.events)


@dataclass(frozen=True)
class Bearer:
    name: str
    short: Decimal
    charged: Decimal
    share: Decimal
    is_total: bool = False
    is_sum: bool = False


class CaseAdmin(ResourceAdmin):
    model = Case
    row_template = "console/default.html"

    def row_context(self, request: HttpRequest, row: Case) -> dict[str, Any]:
        caller, totals = caller_of(request), services.statement(row)
        # The market is told a default's totals, but not what collateral the defaulter had.
        insider = caller.is_staff or caller.counter_party == row.counter_party
        context = super().row_context(request, row)
        coming = visible(Declaration, caller).filter(
            counter_party=row.counter_party_id, case=None, withdrawn_on=None
        )
        return context | {
            "declaration": coming.order_by("date").first() if row.status == "breach" else None,
            "creditors": _creditors(row) if caller.is_staff else None,
            "proceeds": -(totals.dam_net + totals.auction_net),
            "losses": totals.dam_net + totals.auction_net,
            "inlines": [each for each in context["inlines"] if each["title"] != "Timeline events"],
            "insider": insider,
            "totals": totals,
            "outstanding": totals.explained().to_json(),
            "waterfall": _waterfall(totals, insider),
            "timeline": episodes(visible(Event, caller).filter(case=row).order_by("date", "pk")),
            "liquidation": _liquidation(row, caller),
            "holders": _holders(row, caller),
            "bearers": _bearers(row, caller),
        }


def _waterfall(totals: services.CaseTotals, insider: bool) -> list[charts.WaterfallBar]:
    later = [
        ("CRRs settled in the DAM", totals.dam_net),
        ("CRRs sold at auction", totals.auction_net),
        ("Recovered", -totals.recovered),
        ("Surplus due back", totals.returned),
        ("Remaining loss", None),
    ]
    if not insider or not (totals.collateral_drawn or totals.set_off):
        return charts.waterfall(later, ("Short-paid", totals.initial))
    drawn = [
        ("Collateral drawn", -totals.collateral_drawn),
        ("Set off", -totals.set_off),
        ("Short-paid", None),
    ]
    unpaid = totals.initial + totals.collateral_drawn + totals.set_off
    return charts.waterfall(drawn + later, ("Unpaid", unpaid))


def episodes(events: Iterable[Event]) -> list[Episode]:
    """A default has events every day for months. Between milestones, those of one kind fold into one."""
    found: list[Episode] = []
    daily = (*ROUTINE, Event.Kind.DAM, Event.Kind.GAINS_USED, Event.Kind.RECOVERED)
    for folds, stretch in groupby(events, lambda event: event.kind in daily):
        by_kind: dict[Any, list[Event]] = defaultdict(list)
        for event in stretch:
            by_kind[event.kind if folds else event.pk].append(event)
        found += map(Episode, by_kind.values())
    return found


def _liquidation(case: Case, caller: Caller) -> dict[str, Any] | None:
    if (liquidation := visible(Liquidation, caller).filter(case=case).first()) is None:
        return None
    progress = tracking.progress(liquidation)

    def bar(mw: dict[str, Decimal]) -> list[charts.Slice]:
        return charts.slices(
            [(label, mw.get(name, ZERO), tone) for name, (label, tone) in DISPOSITIONS.items()]
        )

    months: dict[Any, dict[str, Decimal]] = defaultdict(dict)
    parcels = tracking.parcels_on(liquidation).order_by("month")
    for month, disposition, mw in parcels.values_list("month", "disposition").annotate(Sum("mw")):
        months[month][disposition] = mw
    return {
        "row": liquidation,
        "progress": progress,
        "slices": bar(progress.mw),
        "months": [(month, sum(mw.values()), bar(mw)) for month, mw in months.items()],
    }


def _creditors(case: Case) -> dict[str, Any] | None:
    """For staff alone, since a creditor is not told who left it short. Its own invoice has its part."""
    rows = services.creditors_of(case)
    if not any(one.paid for one in rows):
        return None
    return {
        "rows": rows,
        **{term: total(getattr(one, term) for one in rows) for term in ("cut", "paid", "short")},
    }


def _holders(case: Case, caller: Caller) -> list[charts.Slice]:
    held = dict(visible(Claim, caller).filter(debt__case=case).values_list("holder").annotate(Sum("amount")))
    return charts.slices([(label, held.get(name, ZERO), tone) for name, (label, tone) in HOLDERS.items()])


def _bearers(case: Case, caller: Caller) -> dict[str, Any]:
    """What each participant is short now, has been charged, and would bear if nothing more came in."""
    claims = visible(Claim, caller).filter(debt__case=case)
    short = services.still_short(case) if caller.is_staff else {}
    charges = visible(Charge, caller).filter(levy__case=case).values_list("participant")
    charged = dict(charges.annotate(net=Sum(F("amount") - F("returned"))))
    bases = services.bases_now(case.market)
    method = bases.rules[METHOD]
    loss, costs = services.case_costs(bases, case)
    cost = costs[method]
    every = [
        Bearer(
            one.code,
            short.get(one.code, ZERO),
            charged.get(one.pk, ZERO),
            cost.of(one.code) or ZERO,
        )
        for one in visible(Participant, caller).filter(market=case.market)
    ]
    rows = [one for one in every if one.short or one.charged or one.share]
    rows.sort(key=lambda one: (-one.share, -one.charged, -one.short, one.name))
    rest = [_summed(f"{len(rows) - BEARERS:,} more", rows[BEARERS:])] if len(rows) > BEARERS else []
    others = visible(Claim, caller).filter(shortfall__in=claims.values("shortfall"), amount__gt=0)
    return {
        "rows": rows[:BEARERS] + rest + ([_summed("Total", rows, True)] if len(rows) > 1 else []),
        "failed": cost.failed,
        "rounded": caller.is_staff
        and not (cost.failed or bases.own_book)
        and total(one.share for one in rows) != loss,
        "method": method,
        "note": cost.note,
        "with_short": caller.is_staff,
        "shared": others.exclude(debt__case=case).exists(),
    }


def _summed(name: str, rows: list[Bearer], is_total: bool = False) -> Bearer:
    short, charged, share = (total(getattr(one, t) for one in rows) for t in ("short", "charged", "share"))
    return Bearer(name, short, charged, share, is_total, is_sum=True)
