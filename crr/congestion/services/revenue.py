"""Auction revenue and option award fees by delivery month, and what is still to be distributed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
from django.db.models import F, Q, QuerySet

from crr.auctions.models import AwardBill
from crr.auctions.services.awards import OPTION_FEE_LINE
from crr.congestion.models import Distribution, Pool, PreAssigned, Share
from crr.congestion.rules.monthly import NO_ZONE, cost_by_zone
from crr.congestion.services.shares import Load, zones_of
from crr.models import Batch, Crr
from crr.rules.arrays import MICROS
from crr.rules.blocks import block_hours
from crr.rules.book import Crrs
from crr.services.loading import VOIDED, load_awards
from crr.services.packs import read_packs
from settlements.billing.models import Application, Item, PaidBy, Source
from settlements.billing.services import add_items
from settlements.jobs.services import Day
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, total
from settlements.kernel.months import each_month, month_end
from settlements.markets.models import Market
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.services import rulebook_for

PRE_ASSIGNED_LINE = "pre_assigned"


def is_partial(market: Market, month: date) -> bool:
    return rulebook_for(market, month_end(month))[SCOPE] == OWN


def paid_lines(market: Market) -> QuerySet[Item]:
    """The lines whose invoice was paid in full. A credit note or a write-off brings no money."""
    forgiven = Application.objects.filter(
        market=market, source__in=(PaidBy.CREDIT_NOTE, PaidBy.WRITE_OFF), reverses=None, reversals=None
    )
    lines = market.items.filter(source=Source.AUCTION, invoice__paid__gte=F("invoice__amount"))
    return lines.exclude(invoice__in=forgiven.values("invoice"))


def fees_by_month(market: Market) -> dict[date, Decimal]:
    """CRRFEETOT. A fee's reference ends with its delivery month."""
    found: dict[date, Decimal] = defaultdict(Decimal)
    for reference, amount in (
        paid_lines(market).filter(kind=OPTION_FEE_LINE).values_list("reference", "amount")
    ):
        found[date.fromisoformat(f"{reference[-7:]}-01")] += amount
    return found


def month_revenue(market: Market, month: date) -> dict[str, Figure]:
    """By zone, each rounded to the cent. Books that hold only their own part have just what is imported."""
    parts: dict[str, list[Figure]] = defaultdict(list)
    if not is_partial(market, month):
        zones = zones_of(market)
        for name, sign, crrs in _sold_for(market, month):
            for zone, cost in cost_by_zone(crrs, month, zones).items():
                parts[zone].append(Figure(name, sign * cost, "Σ price × MW × the month's hours"))
    imported = market.crr_pools.filter(month=month, name__in=(Pool.Name.CRRZREV, Pool.Name.CRRNZREV))
    for zone, value in imported.values_list("zone", "value"):
        parts[zone].append(Figure("Imported", cents(value)))
    return {
        zone: Figure(
            f"Auction revenue within {zone}" if zone else "Non-zonal auction revenue",
            cents(total(part.value for part in own)),
            "the parts' sum, rounded once",
            parts=own,
        )
        for zone, own in sorted(parts.items())
    }


def _sold_for(market: Market, month: date) -> Iterator[tuple[str, int, Crrs]]:
    """Awards that these books did not bill are opening positions, and were paid for before."""
    last = month_end(month)
    batches = market.crr_batches.filter(kind=Batch.Kind.AWARDS, first__lte=last, last__gte=month)
    paid = defaultdict(list)
    bills = AwardBill.objects.filter(batch__in=batches, item__in=paid_lines(market))
    for batch_id, owner in bills.values_list("batch", "participant"):
        paid[batch_id].append(owner)
    apart = list(_crrs_of(market.pre_assigned.all()).values_list("pk", flat=True))
    for pk, auction, posting in batches.order_by("pk").values_list("pk", "auction", "auction_posting"):
        if posting and pk not in paid:
            continue
        sides = load_awards(market, batches=[pk], first=month, last=last)
        for what, sign, crrs in zip(("Purchases", "Sales"), (1, -1), sides, strict=True):
            # A pre-assigned CRR among awards that were billed here was paid for with them.
            counting = np.isin(crrs.owner, paid[pk]) if posting else ~np.isin(crrs.id, apart)
            yield f"{what} in {auction or 'an unnamed auction'}", sign, crrs[counting]
    settled = market.pre_assigned.filter(Q(bill_on=None) | Q(item__in=paid_lines(market)))
    yield "Pre-assigned CRRs", 1, Crrs.concat(list(pre_assigned_crrs(market, settled).values()))


def _crrs_of(rows: QuerySet[PreAssigned]) -> QuerySet[Crr]:
    return Crr.objects.filter(market__in=rows.values("market"), reference__in=rows.values("reference"))


def pre_assigned_crrs(market: Market, rows: QuerySet[PreAssigned]) -> dict[str, Crrs]:
    """By CRR ID: each as it was first held, at the price that its holder pays."""
    if not (prices := dict(rows.values_list("reference", "price"))):
        return {}
    first = _crrs_of(rows).filter(batch__auction_posting=None).exclude(reductions__reason__in=VOIDED)
    stored = list(first.values_list("pk", "reference", "edition", "batch", "owner"))
    # A base loading restates a CRR's month, and stands for it only where there is no earlier edition.
    lowest = {name: edition for _, name, edition, *_ in sorted(stored, key=lambda row: -row[2])}
    ids = defaultdict(list)
    for pk, name, edition, *_ in stored:
        if edition == lowest[name]:
            ids[name].append(pk)
    params = {
        "as_of": date.max,
        "batches": list({row[3] for row in stored}),
        "owners": list({row[4] for row in stored}),
    }
    packs = read_packs("b.id = ANY(%(batches)s::bigint[]) AND p.owner_id = ANY(%(owners)s::bigint[])", params)
    book = Crrs.concat([crrs[np.isin(crrs.id, [row[0] for row in stored])] for crrs, _ in packs])
    return {
        name: book[np.isin(book.id, own)].replace(micros=int(prices[name] * MICROS))
        for name, own in ids.items()
    }


def bill_pre_assigned(day: Day) -> None:
    due = day.market.pre_assigned.filter(item=None, bill_on__lte=day.date)
    if not (rows := list(due.order_by("reference"))):
        return
    held = pre_assigned_crrs(day.market, due)
    rows, items = [row for row in rows if row.reference in held], []
    for row in rows:
        crrs = held[row.reference]
        mwh = Decimal(int((crrs.tenths * block_hours(crrs.block, crrs.start, crrs.end)).sum())).scaleb(-1)
        figure = Figure(str(row), cents(row.price * mwh), "price × MWh", {"price": row.price, "MWh": mwh})
        items.append(
            Item(
                participant_id=row.owner_id,
                source=Source.AUCTION,
                kind=PRE_ASSIGNED_LINE,
                operating_day=day.date,
                bill_on=day.date,
                amount=figure.value,
                description=figure.name,
                explanation=figure.to_json(),
            )
        )
    for row, item in zip(rows, add_items(day.market, items, day), strict=True):
        row.item = item
    PreAssigned.objects.bulk_update(rows, ["item"])


@dataclass(frozen=True)
class Undistributed:
    """For credit's CARD term. The zone of non-zonal revenue, and of market-wide shares, is ""."""

    revenue: dict[tuple[date, str], Decimal]  # by month and zone
    shares: dict[str, dict[int, Fraction]]  # by zone and participant's id
    shares_of: date | None  # the latest month that was distributed

    def due_to(self, participants: Iterable[int]) -> Decimal:
        """What these participants can expect, negative as it is owed by the operator."""
        ids = list(participants)
        owed = (
            -Fraction(amount) * self.shares.get(zone, {}).get(pk, 0)
            for (_, zone), amount in self.revenue.items()
            for pk in ids
        )
        return cents(sum(owed, Fraction()))


def undistributed_revenue(market: Market, first: date, last: date) -> Undistributed:
    """Revenue collected for these months that no invoice has passed on, and the latest shares."""
    runs = market.distributions.filter(kind=Distribution.Kind.CARD, current=True).order_by("-month")
    rows = list(runs.defer("explanation"))
    done = {row.month: row for row in rows}
    revenue: dict[tuple[date, str], Decimal] = {}
    for month in each_month(max(first, market.start), last):
        if month in done and not done[month].kept:
            continue
        shares = Share.objects.filter(distribution=done.get(month)).exclude(amount=ZERO)
        shared = set(shares.values_list("zone", flat=True)) if month in done else set()
        pools = month_revenue(market, month)
        revenue |= {
            (month, zone): pool.value for zone, pool in pools.items() if pool.value and zone not in shared
        }
    latest = next((row for row in rows if Load(**row.load).ratios(NO_ZONE)), None)
    load, ids = Load(**latest.load) if latest else Load(), dict(market.participants.values_list("code", "pk"))
    ratios = {zone: {ids[code]: part for code, part in load.ratios(zone).items()} for zone in load.weights}
    return Undistributed(revenue, ratios, latest.month if latest else None)
