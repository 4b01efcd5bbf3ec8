"""CRR amounts, shortfall charges and monthly shares, as rows of the `charges` report."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby

from django.db.models import Exists, OuterRef, Q

from crr.congestion.models import Distribution, Share
from settlements.billing.models import SettlementRun, Stream
from settlements.billing.services.charges import NO_TYPE, Charge
from settlements.kernel.money import ZERO
from settlements.kernel.months import month_end, month_of
from settlements.markets.models import Market


def charges(market: Market, who: Q, first: date, last: date) -> Iterator[Charge]:
    yield from _crr_amounts(market, who & Q(operating_day__range=(first, last), held_for=0))
    shortfalls = market.shortfall_charges.filter(who, operating_day__range=(first, last), held_for=0)
    columns = ("operating_day", "participant__code", "version", "amount", "difference")
    for day, code, version, amount, billed in shortfalls.order_by("version").values_list(*columns):
        yield Charge(day, code, Stream.DAM.value, *_run(version), "DACRRSAMT", amount, billed)
    yield from _shares(market, who, first, last)


def _run(version: int) -> tuple[str, int]:
    return (
        (SettlementRun.INITIAL.value, 1) if version == 1 else (SettlementRun.RESETTLEMENT.value, version - 1)
    )


def _crr_amounts(market: Market, which: Q) -> Iterator[Charge]:
    """Only days with congestion inputs are kept by charge type. A version from before those came has none."""
    typed = market.crr_settlements.filter(
        operating_day=OuterRef("operating_day"), participant=OuterRef("participant"), by_type__isnull=False
    )
    key = ("operating_day", "participant__code")
    rows = market.crr_settlements.filter(which, Exists(typed)).order_by(*key, "version")
    for (day, code), versions in groupby(
        rows.values_list(*key, "version", "stream", "amount", "by_type"), lambda row: row[:2]
    ):
        standing: dict[tuple[str, str], Decimal] = {}
        for *_, version, stream, amount, by_type in versions:
            own = {(stream, name): Decimal(value) for name, value in (by_type or {NO_TYPE: amount}).items()}
            for line in sorted(own.keys() | {line for line, was in standing.items() if was}):
                now = own.get(line, ZERO)
                yield Charge(day, code, line[0], *_run(version), line[1], now, now - standing.get(line, ZERO))
            standing = own


def _shares(market: Market, who: Q, first: date, last: date) -> Iterator[Charge]:
    """Under the month's last day, with a participant's zones added together."""
    runs = market.distributions.filter(month__range=(month_of(first), last)).defer("explanation", "load")
    counts: dict[tuple[str, date, str], int] = defaultdict(int)
    for row in runs.order_by("version"):
        counts[row.kind, row.month, row.run] += 1
        stream = (
            Stream.REBALANCING.value
            if row.kind == Distribution.Kind.BALANCING and row.version > 1
            else row.kind
        )
        sums: dict[tuple[str, str], tuple[Decimal, Decimal]] = defaultdict(lambda: (ZERO, ZERO))
        shares = Share.objects.filter(who, distribution=row, held_for=0)
        for code, name, amount, billed in shares.values_list(
            "participant__code", "charge_type", "amount", "difference"
        ):
            sums[code, name] = sums[code, name][0] + amount, sums[code, name][1] + billed
        if (day := month_end(row.month)) <= last:
            for (code, name), amounts in sorted(sums.items()):
                yield Charge(day, code, stream, row.run, counts[row.kind, row.month, row.run], name, *amounts)
