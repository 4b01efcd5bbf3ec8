"""The data that shares are worked from: a reference period's activity, or its invoiced dollars."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from django.db.models import Q, QuerySet, Sum
from django.db.models.functions import Abs

from settlements.billing.models import Item
from settlements.defaults import rulebook as settings
from settlements.defaults.models import Activity, Case, Charge
from settlements.defaults.ports import ACTIVITY_SOURCES, METERED_ACTIVITY
from settlements.defaults.rules import shares
from settlements.defaults.rules.shares import CannotShare, Shares
from settlements.kernel.allocation import PER_LINE
from settlements.kernel.money import LARGEST, ZERO
from settlements.kernel.months import add_months, month_end, month_label, month_of
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market, Participant
from settlements.markets.rulebook import OWN, ROUNDING, SCOPE, TIME_ZONE
from settlements.markets.services.totals import latest_total, month_total

T = TypeVar("T")
Dollars = tuple[dict[str, Decimal], dict[str, Decimal]]  # gross and net, by participant

TRADED = ("DAM", "RTM", "AUCTION")
BY_ACTIVITY = (shares.MAX_ACTIVITY, shares.LOAD_RATIO)
SOLE_PARTY = (
    "One Counter-Party is the whole denominator of {months}, and so takes all of the uplift. If these books "
    "hold only a part of the market, set market.scope to own and import market-totals."
)
CITED = {
    shares.MAX_ACTIVITY: (settings.CATEGORIES, settings.ACTIVITY_RUN, settings.COUNT_CRRS_OWNED),
    shares.LOAD_RATIO: (settings.LAG_MONTHS,),
    shares.GROSS_DOLLARS: (settings.GROSS_PERIOD, settings.LAG_MONTHS, settings.PERIOD_MONTHS),
    shares.PER_CAPITA_AND_GROSS: (settings.EQUAL_SHARE, settings.EQUAL_CAP, settings.PERIOD_MONTHS),
    shares.NET_CREDITORS: (settings.PERIOD_MONTHS,),
}


@dataclass(frozen=True)
class Basis:
    """A method and the months that it reads."""

    method: str
    first: date
    last: date
    stand_in: bool = False  # an estimate, from whatever is on file

    @property
    def months(self) -> str:
        return " to ".join(dict.fromkeys(map(month_label, (self.first, self.last))))


class Bases:
    """Shares under one rulebook. It reads each period once."""

    def __init__(self, market: Market, day: date, rules: Rulebook) -> None:
        self.market, self.day, self.rules = market, day, rules
        self._activity: dict[tuple[date, bool, bool], shares.Activity] = {}
        self._dollars: dict[tuple[date, date, bool], Dollars] = {}
        self._estimates: dict[Basis, Basis] = {}
        self._totals: dict[tuple[str, date], Decimal | None] = {}
        self.own_book = rules[SCOPE] == OWN

    @cached_property
    def participants(self) -> dict[str, Participant]:
        return {one.code: one for one in self.market.participants.select_related("counter_party")}

    @cached_property
    def spared(self) -> frozenset[int]:
        """The Counter-Parties that take no share of any default."""
        if not self.rules[settings.EXCLUDE_DECLARED]:
            return frozenset()
        declared = self.market.default_cases.filter(closed_on=None, declared_on__isnull=False)
        return frozenset(declared.values_list("counter_party", flat=True))

    @cached_property
    def equal_paid(self) -> dict[str, Decimal]:
        """What each member has been charged of the equal part in this calendar year."""
        charges = Charge.objects.filter(
            participant__market=self.market, levy__uplift_set__date__year=self.day.year
        )
        return defaultdict(Decimal, charges.values_list("participant__code").annotate(Sum("equal_part")))

    def basis(self, method: str, issued: date, case: Case) -> Basis:
        """The reference period of a set issued on `issued`."""
        if method == shares.MAX_ACTIVITY:
            first = last = add_months(case.date, -1)
        elif method == shares.LOAD_RATIO or self._looks_back(method):
            first = last = add_months(issued, -self.rules[settings.LAG_MONTHS])
        else:
            last = case.billing_month
            first = add_months(last, 1 - self.rules[settings.PERIOD_MONTHS])
        return Basis(method, first, last)

    def estimate(self, basis: Basis) -> Basis:
        """`basis` if its data is on file, else the nearest thing: another run, or the latest month."""
        if basis not in self._estimates:
            if self._on_file(basis):
                found = basis
            elif self._on_file(other_run := replace(basis, stand_in=True)):
                found = other_run
            else:
                months = self._activity_months if basis.method in BY_ACTIVITY else self._invoice_months
                latest = (Basis(basis.method, month, month, stand_in=True) for month in months)
                found = next(filter(self._on_file, latest), basis)
            self._estimates[basis] = found
        return self._estimates[basis]

    def share_out(
        self, basis: Basis, amount: Decimal, without: Collection[int], rounding: str = ""
    ) -> Shares:
        """Each participant's share, leaving out the Counter-Parties in `without`."""
        if not self._on_file(basis):
            raise CannotShare(f"there {self._missing(basis)} for {basis.months}")
        try:
            found = self._split(basis, amount, without, rounding or self.rules[ROUNDING])
        except CannotShare as cause:
            raise CannotShare(f"in {basis.months} {cause}") from None
        cited = {**self.rules.cite(ROUNDING, *CITED[basis.method]), settings.METHOD.key: basis.method}
        note = ""
        if self.own_book:
            cited |= self.rules.cite(SCOPE)
        elif self._one_party(found) and self._one_party(self._split(basis, LARGEST, without, PER_LINE)):
            note = SOLE_PARTY.format(months=basis.months)  # asked twice, as a lone cent also goes to one
        period = {"reference period": basis.months}
        return {
            code: replace(share, inputs={**period, **share.inputs}, settings=cited, note=note)
            for code, share in sorted(found.items())
            if share.value
        }

    def crr_activity(self, month: date) -> dict[tuple[str, str], Decimal]:
        """The MWh that the inventory gives, by participant and category."""
        return self._derived(month)

    def gross(self, first: date, last: date, without: Collection[int]) -> dict[str, Decimal]:
        return self._only(self._billed(first, last)[0], without)

    def _one_party(self, found: Shares) -> bool:
        return len({self.participants[code].counter_party_id for code in found if found[code].value}) == 1

    def _looks_back(self, method: str) -> bool:
        return method == shares.GROSS_DOLLARS and self.rules[settings.GROSS_PERIOD] == settings.INVOICE_MONTH

    def _split(self, basis: Basis, amount: Decimal, without: Collection[int], rounding: str) -> Shares:
        totals = self._market_totals(basis)
        whole, count = totals.get(shares.TOTALS[basis.method]), totals.get(shares.MEMBERS)
        if basis.method == shares.LOAD_RATIO:
            return shares.load_ratio(amount, self._only(self._mwh(basis), without), rounding, whole)
        if basis.method == shares.MAX_ACTIVITY:
            owners = {code: one.counter_party.code for code, one in self.participants.items()}
            activity = self._only(self._mwh(basis), without)
            categories = self.rules[settings.CATEGORIES]
            return shares.max_activity(amount, activity, owners, categories, rounding, whole)
        gross, net = (self._only(dollars, without) for dollars in self._dollars_of(basis))
        if basis.method == shares.GROSS_DOLLARS:
            return shares.gross_dollars(amount, gross, rounding, whole)
        if basis.method == shares.NET_CREDITORS:
            return shares.net_creditors(amount, net, rounding, whole)
        members, cap = list(self._only(self.participants, without)), self.rules[settings.EQUAL_CAP]
        room = {} if cap is None else {code: max(ZERO, cap - self.equal_paid[code]) for code in members}
        equal_share = self.rules[settings.EQUAL_SHARE]
        everyone = None if count is None else int(count)
        return shares.per_capita_and_gross(
            amount, members, gross, equal_share, room, rounding, whole, everyone
        )

    def _market_totals(self, basis: Basis) -> dict[str, Decimal | None]:
        """The totals that an own book needs, by name. One that is not on file is None."""
        if not self.own_book:
            return {}
        found: dict[str, Decimal | None] = {}
        if basis.method == shares.PER_CAPITA_AND_GROSS:
            found[shares.MEMBERS] = latest_total(self.market, shares.MEMBERS, month_end(basis.last))
            if self.rules[settings.EQUAL_SHARE] == 1 and self.rules[settings.EQUAL_CAP] is None:
                return found
        name, month, whole = shares.TOTALS[basis.method], basis.first, Decimal(0)
        while month <= basis.last:
            if (name, month) not in self._totals:
                self._totals[name, month] = month_total(self.market, name, month, self.rules[TIME_ZONE])
            if (part := self._totals[name, month]) is None:
                return found | {name: None}
            month, whole = add_months(month, 1), whole + part
        return found | {name: Decimal(f"{whole.normalize():f}")}

    def _only(self, by_code: Mapping[str, T], without: Collection[int]) -> dict[str, T]:
        known = self.participants
        return {code: value for code, value in by_code.items() if known[code].counter_party_id not in without}

    def _on_file(self, basis: Basis) -> bool:
        return self._has_own_data(basis) and None not in self._market_totals(basis).values()

    def _has_own_data(self, basis: Basis) -> bool:
        if basis.method in BY_ACTIVITY:
            return bool(self._mwh(basis))
        needs_none = basis.method == shares.PER_CAPITA_AND_GROSS and self.rules[settings.EQUAL_SHARE] == 1
        return needs_none or bool(self._dollars_of(basis)[0])

    def _missing(self, basis: Basis) -> str:
        if lacking := [name for name, value in self._market_totals(basis).items() if value is None]:
            return f"is no complete {' or '.join(lacking)} in market-totals"
        if basis.method not in BY_ACTIVITY:
            return "are no DAM, RTM or auction invoices"
        return f"is no {'true-up ' if self._needs_true_up(basis) else ''}activity on file"

    def _needs_true_up(self, basis: Basis) -> bool:
        strict = basis.method == shares.MAX_ACTIVITY and not basis.stand_in
        return strict and self.rules[settings.ACTIVITY_RUN] == settings.TRUE_UP

    def _mwh(self, basis: Basis) -> shares.Activity:
        key = basis.last, self._needs_true_up(basis), basis.method == shares.MAX_ACTIVITY
        if key not in self._activity:
            self._activity[key] = self._read_activity(*key)
        return self._activity[key]

    def _read_activity(self, month: date, true_up: bool, with_crrs: bool) -> shares.Activity:
        rows = self.market.activity.filter(month=month, **({"run": Activity.Run.TRUE_UP} if true_up else {}))
        found: dict[str, dict[str, Decimal]] = defaultdict(dict)
        for code, category, mwh in latest_runs(rows):
            found[code][category] = mwh
        if metered := METERED_ACTIVITY.get().monthly_activity(self.market, month, true_up, not found):
            codes = {one.pk: code for code, one in self.participants.items()}
            for (participant_id, category), mwh in sorted(metered.items()):
                found[codes[participant_id]].setdefault(category, mwh)
        # CRRs alone are not a month's activity: their holders would pay for a file that has yet to come.
        if found and with_crrs:
            for (code, category), mwh in self._derived(month).items():
                found[code].setdefault(category, mwh)
        return found

    def _derived(self, month: date) -> dict[tuple[str, str], Decimal]:
        codes = {one.pk: code for code, one in self.participants.items()}
        derived: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        for source in ACTIVITY_SOURCES.get():
            for (participant_id, category), mwh in source.monthly_activity(self.market, month).items():
                if category != shares.CRR_OWNED:
                    derived[codes[participant_id], category] += mwh
                elif self.rules[settings.COUNT_CRRS_OWNED]:
                    derived[codes[participant_id], shares.CRR_SALES] += mwh
        return derived

    def _dollars_of(self, basis: Basis) -> Dollars:
        # A billing period keeps the history on the first invoices, as they may be the short-paid ones.
        return self._billed(basis.first, basis.last, gathered=not self._looks_back(basis.method))

    def _billed(self, first: date, last: date, gathered: bool = False) -> Dollars:
        """Gross and net dollars, line by line, on the invoices issued in these months.

        A line from before the books began counts in the month in which it would have been invoiced.
        """
        if (key := (first, last, gathered)) not in self._dollars:
            days, history = (first, month_end(last)), Q(bill_on__lt=self.market.start)
            wanted = Q(invoice__cycle__market=self.market, invoice__cycle__issued__range=days)
            if not gathered:
                wanted &= ~history
            if first < self.market.start:
                wanted |= history & Q(market=self.market, bill_on__range=days, settled=None)
            elsewhere = Q(participant__market=self.market, settled__range=(first, min(days[1], self.day)))
            gross: dict[str, Decimal] = {}
            nets: dict[str, Decimal] = {}
            for which in (wanted, elsewhere):
                items = Item.objects.filter(which, source__in=TRADED, cancelled=None)
                sums = items.values_list("participant__code").annotate(Sum("amount"), size=Sum(Abs("amount")))
                for code, net, size in sums:
                    gross[code], nets[code] = gross.get(code, ZERO) + size, nets.get(code, ZERO) + net
            self._dollars[key] = gross, nets
        return self._dollars[key]

    @cached_property
    def _activity_months(self) -> list[date]:
        months = self.market.activity.filter(month__lte=self.day).values_list("month", flat=True)
        metered = METERED_ACTIVITY.get().months_with_activity(self.market, self.day)
        return sorted({*months.distinct(), *metered}, reverse=True)

    @property
    def _invoice_months(self) -> list[date]:
        """The latest whole month of invoices, or else this one."""
        return [add_months(self.day, -1), month_of(self.day)]


def latest_runs(rows: QuerySet[Activity]) -> list[tuple[str, str, Decimal]]:
    """(participant, category, MWh) of one month's rows, each from its latest run."""
    order = Activity.Run.values
    read = sorted(
        rows.values_list("run", "participant__code", "category", "mwh"), key=lambda row: order.index(row[0])
    )
    latest = {(code, category): mwh for _, code, category, mwh in read}
    # The column pads with zeros, which would only clutter explanations.
    return [(code, category, Decimal(f"{mwh.normalize():f}")) for (code, category), mwh in latest.items()]
