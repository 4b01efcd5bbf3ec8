"""Estimated Aggregate Liability by Nodal Protocols 16.11.4.3, as of August 2026."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter

from credit import rulebook as rb
from credit.rules import unbilled
from credit.rules.accounts import (
    CreditAccount,
    StatementTotal,
    listed,
    summed,
    unpaid_invoices,
)
from credit.rules.computed import gaps_note
from credit.rules.inputs import factor, factor_value, given, in_force, serves_load
from credit.rules.mce import initial_liability, initial_minimum
from credit.rules.mce import minimum_current_exposure as minimum_current_exposure
from credit.rules.terms import Calculated, label
from credit.rules.timetable import Timetable
from settlements.kernel.calendars import Calendars
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, total
from settlements.kernel.months import each_day
from settlements.kernel.rulebook import Rulebook, Setting

_TERMS = "iel m1 rtle rtle_max rtlf dale rtlcns urta urta_max out ile eal"
_EAL = "max(IEL, highest RFAF·RTLE, RTLF) + DFAF·DALE + max(RTLCNS, highest URTA) + OUT + ILE"


def termination_days(day: date, calendars: Calendars, rules: Rulebook) -> int:
    """M1 before any allowance for load. Both `day` and the last Bank Business Day count."""
    span = list(each_day(day, calendars.bank.add(day, rules[rb.M1_BANK_DAYS])))
    return len(span) + sum(calendars.bank.is_open(on) and not calendars.business.is_open(on) for on in span)


def transition_days(meters: Decimal, rules: Rulebook, with_load: bool = False) -> int:
    """The days that moving a load server's customers to other providers would take."""
    if not (meters or with_load):
        return 0
    u = Fraction(meters) / rules[rb.M1_METERS]
    days = (2 + max(Fraction(1), (u + 1) / 2)) * (1 - Fraction(rules[rb.M1_DISCOUNT]))
    return math.ceil(min(Fraction(rules[rb.M1_MOST]), days))


def longest_lookback(rules: Rulebook) -> int:
    settings = (rb.RTLE_LOOKBACK, rb.RTLE_SUMMER_LOOKBACK, rb.URTA_LOOKBACK, rb.TRADER_LOOKBACK)
    return max(rules[setting] for setting in settings)


def potential_uplift(within_year: Figure, later: Figure, five_years: Figure, rules: Rulebook) -> Figure:
    value = cents(within_year.value + min(rules[rb.PUL_LATER] * later.value, five_years.value))
    formula = "uplift expected within a year + min(a share of what is expected later, five years of uplift)"
    return Figure("PUL", value, formula, {}, rules.cite(rb.PUL_LATER), [within_year, later, five_years])


def _by_day(statements: Sequence[StatementTotal], first: date, last: date) -> dict[date, Decimal]:
    """The net, for each operating day, of the statements dated from `first` to `last`."""
    nets: dict[date, Decimal] = {}
    for operating_day, issued, net in statements:
        if first <= issued <= last:
            nets[operating_day] = nets.get(operating_day, ZERO) + net
    return nets


def _latest_on_each(
    statements: Sequence[StatementTotal], latest: dict[date, list[date]]
) -> dict[date, dict[date, Decimal]]:
    """For each day in order, the net stated by then for each of its `latest` days, or 0 with no statement."""
    waiting, found = sorted(statements, key=attrgetter("issued"), reverse=True), {}
    nets: dict[date, Decimal] = {}
    for day, days in latest.items():
        while waiting and waiting[-1].issued <= day:
            operating_day, _, net = waiting.pop()
            nets[operating_day] = nets.get(operating_day, ZERO) + net
        found[day] = {on: nets.get(on, ZERO) for on in days}
    return found


def days_to(last: date, count: int) -> list[date]:
    return list(each_day(last - timedelta(days=count - 1), last))


def _times_mean(times: Decimal | int, nets: dict[date, Decimal]) -> Decimal:
    return cents(times * total(nets.values()) / len(nets)) if nets else ZERO


def _basis(nets: dict[date, Decimal]) -> dict[str, object]:
    if not nets:
        return {}
    return {"net": total(nets.values()), "operating days": len(nets), "from": min(nets), "to": max(nets)}


def _parts_of(out: Figure) -> dict[str, Decimal]:
    values = {part.name: part.value for part in out.parts}
    return {term: values.get(label(term), ZERO) for term in ("udaa", "ufa", "uta", "card")}


class Liability:
    """The formulas on one day, for any number of Counter-Parties."""

    def __init__(
        self, day: date, calendars: Calendars, rules: Rulebook, timetable: Timetable | None = None
    ) -> None:
        self.day, self.rules = day, rules
        timetable = timetable or Timetable.under(rules, calendars)
        days = list(each_day(self._since(longest_lookback(rules)), day))
        self.termination = {on: termination_days(on, calendars, rules) for on in days}
        self.initial_days = {
            on: days_to(timetable.latest_initial_day(on), rules[rb.RTLE_DAYS]) for on in days
        }
        self.dam_days = days_to(timetable.latest_dam_day(day), rules[rb.DALE_STATEMENT_DAYS])

    def _since(self, days: int) -> date:
        """The first of so many days that end on the day."""
        return self.day - timedelta(days=days - 1)

    def of(self, account: CreditAccount) -> Calculated:
        (_, rfaf), (dfaf_value, dfaf) = (factor(account, name, self.day) for name in ("RFAF", "DFAF"))
        terms = dict.fromkeys(_TERMS.split(), ZERO) | {"rfaf": rfaf.value, "dfaf": dfaf.value}
        if account.roles == {"CRRAH"}:
            out = self.outstanding(account, trader=False)
            figure = Figure("EAL", out.value, "OUT", parts=[out], note="The Counter-Party has only CRRAHs.")
            return Calculated(terms | _parts_of(out) | {"out": out.value, "eal": out.value}, figure)
        trader = bool(in_force(account, "TRADER", self.day)[0])
        means = _latest_on_each(account.initial, self.initial_days)
        m1 = self.m1(account)
        iel, takes_part = initial_liability(account, self.day, m1.value, self.rules)
        rtle = self.rtle(account, self.day, means)
        urta = self.urta(self.day, means)
        figures = {
            "iel": iel,
            "m1": m1,
            "rtle": rtle,
            "rtle_max": self.highest_rtle(account, trader, means),
            "rtlf": self.rtlf(account),
            "dale": self.dale(account, m1.value, dfaf),
            "rtlcns": self.rtlcns(account),
            "urta": urta,
            "urta_max": self.highest_urta(trader, means),
            "out": self.outstanding(account, trader),
            "ile": given(account, "ILE", self.day),
        }
        if trader:
            del figures["iel"], figures["ile"]
        terms |= {name: Decimal(figure.value) for name, figure in figures.items()}
        forward = max(terms["rtle_max"], terms["rtlf"], *[iel.value] * (takes_part and not trader))
        completed = max(terms["rtlcns"], terms["urta_max"])
        terms["eal"] = forward + cents(dfaf_value * terms["dale"]) + completed + terms["out"] + terms["ile"]
        rtl = unbilled.real_time_liability(account, self.day)
        terms |= _parts_of(figures["out"]) | {"rtl": rtl.value if rtl else ZERO}
        terms["imce"] = cents(initial_minimum(account, self.day, self.rules))
        note = "A pure trader has no IEL, ILE or CARD." if trader else ""
        return Calculated(terms, Figure("EAL", terms["eal"], _EAL, parts=list(figures.values()), note=note))

    def _m1(self, account: CreditAccount, day: date) -> int:
        meters = in_force(account, "METERS", day)[0]
        return self.termination[day] + transition_days(meters, self.rules, serves_load(account, day))

    def m1(self, account: CreditAccount) -> Figure:
        days, meters = self._m1(account, self.day), in_force(account, "METERS", self.day)[0]
        formula = (
            "calendar days through the Bank Business Days ahead + ERCOT-only holidays + days to move load"
        )
        inputs = {"days to terminate": self.termination[self.day], "meters": int(meters)}
        settings, note = self.rules.cite(rb.M1_BANK_DAYS, rb.M1_MOST, rb.M1_METERS), ""
        if serves_load(account, self.day):
            settings |= self.rules.cite(rb.M1_DISCOUNT)
            note = "" if meters else gaps_note(["No METERS input is on file, so load adds the fewest days."])
        return Figure("M1", days, formula, inputs, settings, note=note)

    def rtle(self, account: CreditAccount, day: date, means: dict[date, dict[date, Decimal]]) -> Figure:
        m1, name = self._m1(account, day), "RTLE" if day == self.day else f"RTLE of {day}"
        formula, inputs = (
            "M1 × mean net of the calendar's latest Initial days",
            {"M1": m1} | _basis(means[day]),
        )
        return Figure(name, _times_mean(m1, means[day]), formula, inputs, self.rules.cite(rb.RTLE_DAYS))

    def urta(self, day: date, means: dict[date, dict[date, Decimal]]) -> Figure:
        value, name = (
            _times_mean(self.rules[rb.URTA_DAYS], means[day]),
            "URTA" if day == self.day else f"URTA of {day}",
        )
        formula = "days × mean net of the calendar's latest Initial days"
        return Figure(name, value, formula, _basis(means[day]), self.rules.cite(rb.URTA_DAYS, rb.RTLE_DAYS))

    def highest_rtle(
        self, account: CreditAccount, trader: bool, means: dict[date, dict[date, Decimal]]
    ) -> Figure:
        begins, ends = self.rules[rb.SUMMER]
        today = (self.day.month, self.day.day)
        summer = begins <= today <= ends if begins <= ends else not ends < today < begins
        lookback = rb.TRADER_LOOKBACK if trader else rb.RTLE_SUMMER_LOOKBACK if summer else rb.RTLE_LOOKBACK
        values = {
            on: cents(factor_value(account, "RFAF", on) * _times_mean(self._m1(account, on), means[on]))
            for on in self._looking_back(lookback)
        }
        peak = max(values, key=values.__getitem__)
        parts = [factor(account, "RFAF", self.day)[1]]
        if peak != self.day:
            then = replace(factor(account, "RFAF", peak)[1], name=f"RFAF of {peak}")
            parts += [then, self.rtle(account, peak, means)]
        formula = "the highest RFAF × RTLE of the look-back, each with its own day's RFAF and M1"
        return Figure(
            "Highest RFAF·RTLE", values[peak], formula, {"on": peak}, self.rules.cite(lookback), parts
        )

    def highest_urta(self, trader: bool, means: dict[date, dict[date, Decimal]]) -> Figure:
        lookback = rb.TRADER_LOOKBACK if trader else rb.URTA_LOOKBACK
        values = {on: _times_mean(self.rules[rb.URTA_DAYS], means[on]) for on in self._looking_back(lookback)}
        peak = max(values, key=values.__getitem__)
        parts, formula = [self.urta(peak, means)] * (peak != self.day), "the highest URTA of the look-back"
        return Figure("Highest URTA", values[peak], formula, {"on": peak}, self.rules.cite(lookback), parts)

    def _looking_back(self, lookback: Setting[int]) -> list[date]:
        """Newest first, so that of equal values the newest is named."""
        return list(self.termination)[::-1][: self.rules[lookback]]

    def dale(self, account: CreditAccount, m1: int, dfaf: Figure) -> Figure:
        nets = _latest_on_each(account.dam, {self.day: self.dam_days})[self.day]
        formula, settings = (
            "M1 × mean net of the calendar's latest issued DAM days",
            self.rules.cite(rb.DALE_STATEMENT_DAYS),
        )
        return Figure("DALE", _times_mean(m1, nets), formula, {"M1": m1} | _basis(nets), settings, [dfaf])

    def rtlcns(self, account: CreditAccount) -> Figure:
        return unbilled.completed_not_settled(account, self.day, self.rules)

    def rtlf(self, account: CreditAccount) -> Figure:
        return unbilled.forward_liability(account, self.day, self.rules)

    def outstanding(self, account: CreditAccount, trader: bool) -> Figure:
        parts = [
            unpaid_invoices(account),
            unbilled.unbilled_day_ahead(account),
            self._to_come("Final", account.final, rb.FINAL_DAYS),
            self._to_come("True-Up", account.true_up, rb.TRUE_UP_DAYS),
            listed("Staff estimates", account.estimates),
        ]
        if not trader:
            card = None if in_force(account, "CARD", self.day)[1] else account.computed.card
            parts.append(card or given(account, "CARD", self.day))
        out = summed("OUT", "unpaid invoices + unbilled DAM + Finals and True-Ups to come + CARD", parts)
        # A computed term that comes to 0 stays, to say why.
        kept = [one for one in parts if one in out.parts or one.parts or one is account.computed.card]
        return replace(out, parts=kept)

    def _to_come(self, run: str, statements: Sequence[StatementTotal], days: Setting[Decimal]) -> Figure:
        nets = _by_day(statements, self._since(self.rules[rb.RESETTLEMENT_DAYS]), self.day)
        formula = f"days × mean, per operating day, of what recent {run} statements billed"
        settings = self.rules.cite(days, rb.RESETTLEMENT_DAYS)
        return Figure(
            f"{run} statements to come", _times_mean(self.rules[days], nets), formula, _basis(nets), settings
        )
