"""Opening an amount into its formula, by working it out again from the inputs that its run read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from settlements.energy.models import ComputedStatement, ImportedLine
from settlements.energy.rulebook import FORMULA_SETTINGS
from settlements.energy.rules.catalog import BUS, CATALOG, INDICES, POINT, SINK
from settlements.energy.rules.engine import Evaluation, total_of
from settlements.energy.rules.exact import Column
from settlements.energy.rules.formulas import FORMULAS, Formula
from settlements.energy.rules.inputs import METER_PRICES, PARTICIPANT, PRICES, SERVICE_PRICES
from settlements.energy.rules.periods import Period, periods_in
from settlements.energy.rules.stored import unpack_amounts
from settlements.energy.services.readings import Reading, readings
from settlements.energy.services.sources import load_inputs
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import from_cents
from settlements.markets.rules.arrays import price_of

Key = Mapping[str, int]
PLACES_SHOWN = 10


def explain_amount(
    computed: ComputedStatement, charge_type: str, when: Period, staff: bool = False
) -> Figure:
    """Only `staff` see the names of files, and other QSEs' readings at a shared site."""
    amounts = unpack_amounts(computed.layout, bytes(computed.values))
    name = next((one for one in amounts if one.upper() == charge_type.upper()), None)
    if name is None:
        raise UserError(f"{computed} has no {charge_type}. It has {', '.join(amounts)}.")
    periods = periods_in(computed.run.operating_day, len(amounts[name]))
    if len(periods) == 1:
        return _imported_line(computed, name, staff)
    if when.hour_ending is None:
        inputs = {
            str(one): from_cents(cents) for one, cents in zip(periods, amounts[name], strict=True) if cents
        }
        return Figure(name, from_cents(amounts[name].sum()), "the sum of the day's amounts", inputs)
    if periods[0].interval is None:
        when = when._replace(interval=None)
    elif when.interval is None:
        raise UserError(f"{name} is settled by interval, so give the interval, from 1 to 4.")
    if when not in periods:
        raise UserError(f"{computed.run.operating_day} has no {when}.")
    period = periods.index(when)
    return _Explainer(computed, staff).amount(name, period, from_cents(amounts[name][period]), when)


def _imported_line(computed: ComputedStatement, name: str, staff: bool) -> Figure:
    lines = ImportedLine.objects.filter(pk__in=computed.run.inputs["lines"])
    line = lines.get(participant=computed.participant_id, charge_type=name)
    note = f"Imported for the whole day, as version {line.version} of the {line.get_run_display()} run."
    return Figure(name, line.amount, "as imported", note=f"{note} {line.origin}." if staff else note)


class _Explainer:
    def __init__(self, computed: ComputedStatement, staff: bool) -> None:
        self.run, self.who, self.staff = computed.run, computed.participant_id, staff
        self.market, self.day = self.run.market, self.run.operating_day
        self.inputs = load_inputs(self.market, self.day, self.run.stream, self.run.inputs, [self.who])
        self.evaluation = Evaluation(self.inputs)
        self._readings: dict[tuple[str, int], dict[tuple[Any, ...], Reading]] = {}

    def amount(self, name: str, period: int, stated: Decimal, when: Period) -> Figure:
        title, formula = f"{name}, {when}", FORMULAS.get(name)
        if formula and formula.shared_by:
            return self._share(formula, title, period, stated)
        column = self.evaluation[name]
        rounded, parts = column.to_cents(), []
        for row in self._rows(column, {PARTICIPANT: self.who}):
            figure = self._figure(name, row, period)
            if (cents := from_cents(rounded.values[row, period])) != figure.value:
                figure = replace(
                    figure, note=f"{figure.note} It is {figure.value:f} before rounding.".strip()
                )
            if cents or figure.parts:
                parts.append(replace(figure, value=cents))
        if len(parts) == 1 and formula:
            return parts[0]
        return Figure(title, stated, "the sum of these, each rounded to the cent", parts=parts)

    def _share(self, formula: Formula, title: str, period: int, stated: Decimal) -> Figure:
        by, own, weights = formula.shared_by, total_of(formula.name), self.evaluation[formula.shared_by]
        totals = {
            name: _shown(Fraction(values[period * len(values) // weights.periods], scale))
            for name, (scale, values) in sorted(self.run.totals.items())
            if name in (*formula.inputs, own, total_of(by))
        }
        note = "The odd cents go to the largest remainders, so that the market's shares add up."
        if self.run.inputs["totals"] is not None:
            note = "The market totals were imported, and the share is rounded alone."
        return Figure(
            title,
            stated,
            f"{own if own in totals else formula.text} × {by} ÷ {total_of(by)}",
            totals,
            parts=[self._figure(by, row, period) for row in self._rows(weights, {PARTICIPANT: self.who})],
            note=f"Section {formula.section}. {note}",
        )

    def _figure(self, name: str, row: int, period: int) -> Figure:
        column = self.evaluation[name]
        key = {index: int(values[row]) for index, values in column.keys.items()}
        title = f"{name}{self._place(key)}, {periods_in(self.day, column.periods)[period]}"
        value = _shown(column.exact(row, period))
        if not (formula := FORMULAS.get(name)):
            return Figure(title, value, note=self._origin(name, key, period))
        key = {formula.point_is if index == POINT else index: one for index, one in key.items()}
        around = self._run_of(formula, key, period) if formula.whole_run else [period]
        zeros: dict[str, int] = {}
        settings, parts, note = {}, [], f"Section {formula.section}."
        for other in formula.inputs:
            if other in FORMULA_SETTINGS:
                settings[f"{other} ({FORMULA_SETTINGS[other].key})"] = self.inputs.settings[other]
            elif other in PRICES:
                parts += self._prices(
                    formula, other, key, _within(around, column.periods, self._width(other))
                )
            elif other != "INPUTS":
                given = self.evaluation[other]
                once = other in FORMULAS and FORMULAS[other].whole_run
                periods = _within([period] if once else around, column.periods, given.periods)
                rows = self._rows(given, key)
                cells = [(r, p) for r in rows for p in periods if other in FORMULAS or given.values[r, p]]
                found = [one for r, p in cells if (one := self._figure(other, r, p)).value or one.parts]
                parts += found
                zeros |= {} if found else {other: 0}
                if PARTICIPANT not in key and PARTICIPANT in given.keys and not self.staff:
                    note = (
                        f"Section {formula.section}. Only the statement's own readings at the site are shown."
                    )
        return Figure(title, value, formula.text, zeros, settings, parts, note)

    def _rows(self, column: Column, key: Key) -> list[int]:
        """Those that agree with `key` in every index that both have."""
        fits = np.ones(len(column), bool)
        for index, value in (key if self.staff else {**key, PARTICIPANT: self.who}).items():
            if index in column.keys:
                fits &= column.keys[index] == value
        return list(np.flatnonzero(fits))

    def _run_of(self, formula: Formula, key: Key, hour: int) -> list[int]:
        awards = self.evaluation[formula.whole_run]
        on = np.asarray(awards.values[self._rows(awards, key)].any(axis=0))
        return [n for n in range(len(on)) if n == hour or on[min(n, hour) : max(n, hour) + 1].all()]

    def _width(self, price: str) -> int:
        return self.inputs.prices.hours * (4 if price.startswith("RT") else 1)

    def _prices(self, formula: Formula, name: str, key: Key, periods: Sequence[int]) -> list[Figure]:
        found: dict[str, Figure] = {}
        for quantity, index in self.evaluation.prices[formula.name, name].reads:
            for row in self._rows(quantity, key):
                for period in periods:
                    if quantity.values[row, period * quantity.periods // self._width(name)]:
                        figure = self._price(name, quantity, index, row, period)
                        found[figure.name] = figure
        return list(found.values())

    def _price(self, name: str, quantity: Column, index: str, row: int, period: int) -> Figure:
        prices, source, place, note = self.inputs.prices, name, "", ""
        if name in SERVICE_PRICES:
            source, values = "MCPC", prices.of_service(SERVICE_PRICES[name])
        else:
            point = quantity.keys[index][row : row + 1]
            buses = (
                self.inputs.labels(BUS, quantity.keys[BUS][row : row + 1]) if BUS in quantity.keys else [""]
            )
            place = f" at {buses[0] or prices.codes[point[0]]}"
            if name in METER_PRICES:
                [values], [stood_in] = prices.at_meters(name, point, buses)
                if stood_in[period]:
                    source, note = "RTSPP", "RTSPP stands in, as no meter price is on file. "
            else:
                [values] = prices.at(name, point)
        version = self._price_days[prices.versions[source]]
        note += f"{version}, from {version.origin}." if version.origin else f"{version}."
        when = periods_in(self.day, len(values))[period]
        return Figure(f"{name}{place}, {when}", _shown(Fraction(price_of(values[period]))), note=note)

    def _origin(self, name: str, key: Key, period: int) -> str:
        who = key[PARTICIPANT]
        if (name, who) not in self._readings:
            found = readings(self.market, self.day, None, [name], [who], self.run.inputs["batches"])
            self._readings[name, who] = {
                (*(getattr(one, i) for i in INDICES), one.period): one for one in found
            }
        place = (self.inputs.labels(index, [key[index]])[0] if index in key else "" for index in INDICES)
        note = f"{CATALOG[name].meaning} ({CATALOG[name].unit})."
        if not (reading := self._readings[name, who].get((*place, period))):
            return f"{note} No value is on file."
        note += f" {reading.batch}"
        if self.staff and reading.batch.origin:  # the operator's file may be named after another participant
            sheet = f", sheet {reading.sheet}" if reading.sheet else ""
            note += f", from {reading.batch.origin}{sheet}{f', row {reading.row}' if reading.row else ''}"
        return f"{note}."

    def _place(self, key: Key) -> str:
        words = {POINT: "from" if SINK in key else "at", SINK: "to"}
        labels = ((index, self.inputs.labels(index, [key[index]])[0]) for index in INDICES if index in key)
        owner = key.get(PARTICIPANT, self.who)
        whose = "" if owner == self.who else f" of {self.market.participants.get(pk=owner)}"
        return whose + "".join(f" {words.get(index, index)} {label}" for index, label in labels if label)

    @cached_property
    def _price_days(self) -> dict[int, Any]:
        return self.market.price_days.defer("points", "values").in_bulk(self.run.inputs["prices"].values())


def _within(periods: Sequence[int], of: int, into: int) -> list[int]:
    """The hours that hold some intervals, or the intervals of some hours."""
    return [period * into // of + n for period in periods for n in range(max(1, into // of))]


def _shown(value: Fraction) -> Decimal:
    """Every digit, unless it is a share that never ends. There are at least two places, as in an amount."""
    with localcontext(prec=80):
        exact = Decimal(value.numerator) / value.denominator
        exact = (exact if exact == value else round(exact, PLACES_SHOWN)).normalize()
        return round(exact, 2) if round(exact, 2) == exact else exact


def flattened(figure: Figure, depth: int = 0) -> Iterator[tuple[int, Figure]]:
    yield depth, figure
    for part in figure.parts:
        yield from flattened(part, depth + 1)
