"""What a file of CRRs, auction bids or DAM bids would do to a Counter-Party's credit. Nothing is stored."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import polars as pl

from credit.forecast.imports import as_columns, party_named, read_trades
from credit.rules.terms import label
from credit.screening import files as submissions
from credit.screening.services.limits import load_rooms
from credit.screening.services.storing import REJECTED
from credit.services import Credit, Moment, assess
from crr.auctions.services.screening import limit_use, most_used
from crr.imports.crrs import AWARDS, HOLDINGS
from crr.models import Crr
from crr.rules.arrays import MICROS, NONE, TENTHS
from crr.rules.blocks import block_hours, day_number
from crr.rules.book import Crrs, Cuts
from crr.services import load_crrs
from settlements.files.sources import SourceFile
from settlements.files.table import Table
from settlements.kernel.money import ZERO, cents, dollars, total
from settlements.markets.models import CounterParty, Market
from settlements.store.snapshot import snapshot

TERMS = ("fce_obl", "fce_opt", "fce", "tpe", "collateral", "acl", "crr_limit", "dam_limit")
_COLUMNS = ("owner", "hedge", "block", "source", "sink", "flowgate", "start", "end", "tenths", "micros")


@dataclass(frozen=True)
class TradeCost:
    before: Credit
    after: Credit
    price: Decimal  # for the purchases, less what the sales fetch
    count: int
    warnings: list[str]
    limits: dict[str, Decimal]  # by auction, what the bids would use of its limit

    @property
    def rows(self) -> list[tuple[str, Decimal, Decimal, Decimal]]:
        """A figure, its value now and with the trades, and the change."""
        found = [(label(term), self.before.terms[term], self.after.terms[term]) for term in TERMS]
        found.append(("Required collateral", self.before.required.value, self.after.required.value))
        found.append(("Price to pay", ZERO, self.price))
        found += [(f"Limit used in {name}", ZERO, used) for name, used in self.limits.items()]
        return [(name, before, after, after - before) for name, before, after in found]

    @property
    def summary(self) -> str:
        before, after = (one.terms["acl"] for one in (self.before, self.after))
        verb = "lower" if after <= before else "raise"
        text = (
            f"{'This trade' if self.count == 1 else f'These {self.count:,} trades'} would {verb} "
            f"{self.after.party}'s available credit by {dollars(abs(after - before))}, to {dollars(after)}."
        )
        if (short := self.after.required.value - self.after.terms["collateral"]) > 0:
            text += f" It would be {dollars(short)} short of collateral."
        if self.price > 0:
            text += f" The price, {dollars(self.price)}, also counts as exposure until it is paid."
        if self.limits:
            needed = total(self.limits.values())
            free = max(ZERO, self.before.assessment.for_auctions.value - self.before.assigned)
            text += f" As bids they need an auction limit of {dollars(needed)}."
            if self.before.assigned:
                text += f" It has {dollars(self.before.assigned)} of limits assigned already."
            text += f" It has the credit for {dollars(free)}{' more' if self.before.assigned else ''}."
        return text


@dataclass(frozen=True)
class DamCost:
    summary: str
    rows: list[tuple[str, Decimal, Decimal, Decimal]]
    warnings: list[str]


def trade_cost(market: Market, source: SourceFile, party: CounterParty | None = None) -> TradeCost | DamCost:
    """As if every row were awarded in full at its price. Without `party`, the file says whose they are."""
    warnings: list[str] = []
    table = read_trades(source, warnings.append)
    count = len(table)
    with snapshot():
        market = Market.objects.get(pk=market.pk)
        if table.layout is submissions.SUBMISSIONS:
            return _dam_cost(market, table, party or party_named(table, "participant", market), warnings)
        party, mw = as_columns(table, market, party)
        rows = table.frame
        crrs, sale = Crrs.of(**{name: rows[name].to_numpy() for name in _COLUMNS}), rows["sale"].to_numpy()
        crrs = crrs.replace(id=-1 - np.arange(len(crrs)))
        moment = Moment.now(market)
        if over := int((crrs.end < day_number(moment.date)).sum()):
            warnings.append(f"{over:,} of the rows end before the open day, and change no exposure.")
        sold = _sold(table, mw, party, crrs, sale) if sale.any() else None
        [before], [after] = assess(moment, [party]), assess(moment, [party], crrs[~sale], sold)
        limits = {}
        if table.layout not in (AWARDS, HOLDINGS):
            for auction in market.auctions.filter(name__in=set(rows["auction"])).order_by("name"):
                own = (rows["auction"] == auction.name).to_numpy()
                limits[auction.name] = most_used(*limit_use(auction, moment.date, crrs[own], sale[own]))
    for term in ("stand_in_mwh", "no_history_mwh"):
        if (mwh := after.terms.get(term, ZERO) - before.terms.get(term, ZERO)) > 0:
            warnings.append(f"{mwh:,.0f} of their MWh lack price history, so their exposure is uncertain.")
    hours = block_hours(crrs.block, crrs.start, crrs.end) * np.where(sale, -1, 1)
    units = (hours.astype(object) * crrs.tenths * crrs.micros).sum()
    return TradeCost(before, after, cents(Decimal(int(units)) / (TENTHS * MICROS)), count, warnings, limits)


def _dam_cost(market: Market, table: Table, party: CounterParty, warnings: list[str]) -> DamCost:
    """A dry run of screening, as the limit left on each operating day."""
    outcomes = submissions.screen_tables(market, [table], warnings.append, dry_run=True, only=party)
    room, days = load_rooms(market, [party.pk])[party.pk], sorted({one.bid.operating_day for one in outcomes})
    before = {day: room.left(day) for day in days}
    for one in outcomes:
        if one.new and one.status != REJECTED:
            room.add(one.bid.operating_day, one.exposure)
    if first := next((one for one in outcomes if one.status == REJECTED), None):
        warnings.append(f"The first to be rejected is {first.bid.reference}. {first.reason}")
    rows = [
        (f"DAM limit left for {day}", now, room.left(day), room.left(day) - now)
        for day, now in before.items()
    ]
    return DamCost(submissions.summary(outcomes, dry_run=True), rows, warnings)


def _sold(table: Table, mw: str, party: CounterParty, crrs: Crrs, sale: np.ndarray) -> Cuts:
    """Each sale takes the CRR that it names, or else the oldest on its path that cover its days."""
    held = load_crrs(party.market, owners=set(crrs.owner[sale].tolist()))
    held = held[np.argsort(held.id, kind="stable")]
    originals = table.frame["original"].to_list()
    own = Crr.objects.filter(owner__counter_party=party, reference__in=filter(None, originals))
    ids, lacking = dict(own.values_list("reference", "pk")), np.zeros(len(crrs), bool)
    cuts: list[tuple[int, int, int, int]] = []  # the CRR, first day, last day and tenths of a MW
    for row in np.flatnonzero(sale).tolist():
        start, end, wanted = int(crrs.start[row]), int(crrs.end[row]), int(crrs.tenths[row])
        fits = (held.start <= start) & (held.end >= end)
        for name in _COLUMNS[:6]:
            fits &= getattr(held, name) == getattr(crrs, name)[row]
        if originals[row]:
            fits &= held.id == ids.get(originals[row], NONE)
        for pk, tenths in zip(held.id[fits].tolist(), held.tenths[fits].tolist(), strict=True):
            gone = sum(cut[3] for cut in cuts if cut[0] == pk and cut[1] <= end and cut[2] >= start)
            if (taken := min(wanted, tenths - gone)) > 0:
                cuts.append((pk, start, end, taken))
                wanted -= taken
        lacking[row] = wanted > 0
    table.reject(pl.Series(lacking), mw, "is more than is held on that path for all those days")
    table.check()
    return Cuts(*np.array(cuts, np.int64).T)
