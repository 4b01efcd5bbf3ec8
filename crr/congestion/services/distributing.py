"""Each month's balancing account and auction revenue: the first invoice, the true-up and resettlements."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from django.db.models import F, Sum

from crr.congestion import accounts
from crr.congestion.models import Distribution, Pool, Share
from crr.congestion.rulebook import FUND_CAP
from crr.congestion.rules.monthly import NO_ZONE, Balance, balance, explain_balance
from crr.congestion.services.revenue import fees_by_month, is_partial, month_revenue, paid_lines
from crr.congestion.services.shares import Load, month_load
from crr.ports import REPOSSESSOR
from crr.services.settlement import Holder
from settlements.billing.models import Item, SettlementRun, Stream
from settlements.billing.rules import distribution_date
from settlements.billing.services import add_items
from settlements.jobs.services import Day
from settlements.kernel.allocation import allocate
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, dollars, total
from settlements.kernel.months import each_month, month_end, month_label
from settlements.ledger.services import post
from settlements.markets.models import Market
from settlements.store import fetch, insert_all

BALANCING, CARD = Distribution.Kind.BALANCING, Distribution.Kind.CARD
INITIAL, FINAL, TRUE_UP, RESETTLEMENT = SettlementRun.values
Type = Share.Type

# By month, something that changes whenever these inputs do.
_STAMPS = """
    SELECT 'rent', date_trunc('month', day)::date, sum(surplus)::text
    FROM congestion_rentday WHERE market_id = %(market)s GROUP BY 2
    UNION ALL SELECT 'charges', date_trunc('month', operating_day)::date, count(*)::text
    FROM congestion_shortfallcharge WHERE market_id = %(market)s GROUP BY 2
    UNION ALL SELECT 'load', date_trunc('month', day)::date, sum(revision)::text
    FROM energy_determinantday WHERE market_id = %(market)s GROUP BY 2
    UNION ALL SELECT 'pools', month, md5(string_agg(concat(id, '=', value), ',' ORDER BY id))
    FROM congestion_pool WHERE market_id = %(market)s GROUP BY 2
    UNION ALL SELECT 'zones', NULL, md5(string_agg(concat(point_id, '=', zone), ',' ORDER BY point_id))
    FROM congestion_pointzone WHERE market_id = %(market)s
"""


class Line(NamedTuple):
    holder: Holder
    charge_type: str
    zone: str = NO_ZONE


def fund_balance(market: Market) -> Decimal:
    """What the books opened with, and what each month has added or drawn."""
    opened = market.opening_balances.filter(account=accounts.FUND, undone=None)
    months = market.distributions.filter(kind=BALANCING, current=True)
    moved = months.aggregate(net=Sum(F("fund_closing") - F("fund_opening"), default=ZERO))["net"]
    return Decimal(moved) - total(opened.values_list("amount", flat=True))


def distribute(day: Day) -> None:
    """Invoice each month whose date has come, and again each whose figures have changed."""
    market = day.market
    months = [month for month in each_month(market.start, day.date) if _has_come(day, month, INITIAL)]
    if not months:
        return
    standing = {
        (row.kind, row.month): row
        for row in market.distributions.filter(current=True).defer("explanation", "load")
    }
    stamps = {(name, month): value for name, month, value in fetch(_STAMPS, market=market.pk)}
    fees = fees_by_month(market)
    for month in months:
        trued, rent = _has_come(day, month, FINAL), Decimal(stamps.get(("rent", month), ZERO))
        late = paid_lines(market).filter(operating_day__lte=month_end(month))
        own = {
            BALANCING: (rent, fees[month], stamps.get(("charges", month))),
            CARD: (trued and late.count(),),
        }
        for kind, inputs in own.items():
            old = standing.get((kind, month))
            # The last part counts only while some money is kept for lack of shares.
            parts = (
                [trued, stamps.get(("pools", month)), *inputs],
                [stamps.get(("load", month)), stamps["zones", None]],
            )
            stamp = "|".join(",".join(map(str, part)) for part in parts)
            if old and (
                old.stamp == stamp or (not old.kept and old.stamp.split("|")[0] == stamp.split("|")[0])
            ):
                continue
            run = INITIAL if not old else TRUE_UP if trued and old.stamp.startswith("False") else RESETTLEMENT
            row = Distribution(market=market, kind=kind, month=month, run=run, date=day.date, stamp=stamp)
            load = _load_for(row, old, FINAL if trued else INITIAL)
            lines = (
                _revenue(row, load) if kind == CARD else _balancing(day, row, old, load, rent, fees[month])
            )
            _store(day, row, old, load, lines)


def _has_come(day: Day, month: date, run: str) -> bool:
    return distribution_date(month, run, day.rules, day.calendars) <= day.date


def _load_for(row: Distribution, old: Distribution | None, run: str) -> Load:
    """A resettlement keeps the shares that were last posted, wherever there were any and none is imported."""
    fresh = month_load(row.market, row.month, run, is_partial(row.market, row.month))
    if not old or row.run != RESETTLEMENT:
        return fresh
    posted = Load(**old.load)
    replaced = {*fresh.imported, *posted.imported}
    if not (kept := {zone: own for zone, own in posted.weights.items() if own and zone not in replaced}):
        return fresh
    return replace(fresh, weights=fresh.weights | kept, peak=posted.peak, note=posted.note)


def _to_load(
    row: Distribution, load: Load, pool: Figure, kind: Share.Type, zone: str = NO_ZONE
) -> dict[Line, Figure]:
    name = f"{kind.label} of {month_label(row.month)}" + (f", {zone}" if zone else "")
    shares = load.share(name, pool, zone)
    if pool.value and not shares:
        row.kept += pool.value
        lack = "share" if load.partial else "load"
        row.note += f"{dollars(pool.value)} is kept, as no {lack} is on file for {zone or 'the month'}. "
    ids = dict(row.market.participants.filter(code__in=shares).values_list("code", "pk"))
    return {Line(Holder(ids[code]), kind.value, zone): figure for code, figure in shares.items()}


def _revenue(row: Distribution, load: Load) -> dict[Line, Figure]:
    pools = month_revenue(row.market, row.month)
    lines: dict[Line, Figure] = {}
    for zone, pool in pools.items():
        lines |= _to_load(row, load, pool, Type.LACMRZAMT if zone else Type.LACMRNZAMT, zone)
    row.income = row.to_load = total(pool.value for pool in pools.values())
    row.explanation = Figure(
        "Auction revenue", row.income, "the pools' sum", parts=list(pools.values())
    ).to_json()
    if load.partial and not pools:
        row.note += "The month's revenue has not been imported. "
    return lines


def _balancing(
    day: Day, row: Distribution, old: Distribution | None, load: Load, rent: Decimal, fees: Decimal
) -> dict[Line, Figure]:
    market = row.market
    charges = market.shortfall_charges.filter(
        current=True, operating_day__range=(row.month, month_end(row.month))
    )
    summed = charges.values_list("participant", "held_for", "participant__code").annotate(Sum("amount"))
    charged = {
        (code or "", Holder(who, held_for)): amount for who, held_for, code, amount in summed if amount
    }
    income, shortfall = rent + fees, total(charged.values())
    if load.partial:
        found, why = _imported_balance(row)
    else:
        if old and (old.income, old.shortfall) == (income, shortfall):  # only the shares can have changed
            found = Balance(old.fund_opening, income, shortfall, old.refund, old.to_load, old.fund_closing)
        else:
            opening = fund_balance(market) - (old.fund_closing - old.fund_opening if old else ZERO)
            found = balance(opening, income, shortfall, day.rules[FUND_CAP])
        why = explain_balance(found, rent, day.rules.cite(FUND_CAP))
    row.fund_opening, row.income, row.shortfall, row.refund, row.to_load, row.fund_closing = asdict(
        found
    ).values()
    row.explanation = why.to_json()
    lines = _to_load(row, load, why.parts[-1], Type.LACRRAMT)
    if not found.refund or not found.shortfall:
        return lines
    if load.partial:
        rate = Fraction(found.refund) / Fraction(found.shortfall)
        refunds = {key: cents(-rate * Fraction(amount)) for key, amount in charged.items()}
    else:
        refunds = allocate(-found.refund, charged)
    name = f"{Type.CRRRAMT.label} of {month_label(row.month)}"
    for key, amount in refunds.items():
        inputs = {"own shortfall charges": charged[key], "CRRSAMTTOT": found.shortfall}
        formula = "−refund × own shortfall charges ÷ CRRSAMTTOT"
        lines[Line(key[1], Type.CRRRAMT.value)] = Figure(name, amount, formula, inputs, parts=[why.parts[-2]])
    return lines


def _imported_balance(row: Distribution) -> tuple[Balance, Figure]:
    names = Pool.Name.CRRSAMTTOT, Pool.Name.CRRRAMTTOT, Pool.Name.LACRRAMTTOT
    given = dict(row.market.crr_pools.filter(month=row.month, name__in=names).values_list("name", "value"))
    if lacking := [name for name in names if name not in given]:
        row.note += f"Not imported for the month, and so left out: {', '.join(lacking)}. "
    shortfall, refund, surplus = (cents(abs(given.get(name, ZERO))) for name in names)
    parts = [Figure("Refund", refund, note="Imported."), Figure("Surplus", surplus, note="Imported.")]
    found = Balance(ZERO, ZERO, shortfall, refund, surplus, ZERO)
    return found, Figure("Paid from the balancing account", refund + surplus, "refund + surplus", parts=parts)


def _store(
    day: Day, row: Distribution, old: Distribution | None, load: Load, lines: Mapping[Line, Figure]
) -> None:
    """Each run states every share in full, and bills its difference from the run before."""
    before = {
        Line(Holder(one.participant_id, one.held_for), one.charge_type, one.zone): one
        for one in (old.shares.exclude(amount=0) if old else ())
    }
    row.load, row.note = asdict(load), (row.note + load.note).strip()
    shares = [
        _share(row, line, lines.get(line), before.get(line)) for line in dict.fromkeys([*lines, *before])
    ]
    if old:
        same = all(
            getattr(old, name) == getattr(row, name) for name in ("income", "shortfall", "kept", "note")
        )
        if row.run == RESETTLEMENT and same and not any(share.difference for share in shares):
            Distribution.objects.filter(pk=old.pk).update(stamp=row.stamp)
            return
        Distribution.objects.filter(pk=old.pk).update(current=False)
    row.version = old.version + 1 if old else 1
    row.save()
    for share in shares:
        share.distribution = row
    insert_all(shares)
    stream = row.kind if row.kind == CARD or not old else Stream.REBALANCING
    add_items(
        day.market, [_item(one, stream) for one in shares if one.participant_id and one.difference], day
    )

    entries: dict[str, Decimal] = defaultdict(Decimal)
    entries[accounts.FUND] = (
        row.fund_opening - row.fund_closing - (old.fund_opening - old.fund_closing if old else 0)
    )
    for share in shares:
        if share.held_for and share.difference:
            # A liquidation's amounts are booked against rent, which the balancing account makes good.
            REPOSSESSOR.get().book_dam_amount(
                share.held_for, month_end(row.month), day.date, share.difference
            )
            entries[accounts.RENT] += share.difference
    entries[accounts.BALANCING] = -total(entries.values())
    post(day.market, day.date, "crr_balancing", str(row), entries, key=(month_label(row.month),), cause=row)


def _share(row: Distribution, line: Line, figure: Figure | None, old: Share | None) -> Share:
    figure = figure or Figure(f"{Type(line.charge_type).label} of {month_label(row.month)}", ZERO)
    amount, billed = figure.value, old.amount if old else ZERO
    if old:
        name = f"{figure.name}, {row.get_run_display()}"
        figure = Figure(
            name, amount - billed, "new total − billed before", {"billed before": billed}, parts=[figure]
        )
    return Share(
        participant_id=line.holder.participant,
        held_for=line.holder.liquidation,
        charge_type=line.charge_type,
        zone=line.zone,
        amount=amount,
        difference=amount - billed,
        explanation=figure.to_json(),
    )


def _item(share: Share, stream: str) -> Item:
    row = share.distribution
    return Item(
        participant_id=share.participant_id,
        source=row.kind,
        stream=stream,
        kind=share.charge_type.lower(),
        operating_day=month_end(row.month),
        bill_on=row.date,
        amount=share.difference,
        description=share.explanation["name"],
        explanation=share.explanation,
    )
