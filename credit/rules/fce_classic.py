"""Future Credit Exposure by the 2008 formulas, for many Counter-Parties at once."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from credit import rulebook as rb
from credit.rules.book import FGR, HEDGES, OBL, OPT, Book, Floats, Horizon, Ints, PathPrices, largest
from credit.rules.marks import History, mark
from credit.rules.positions import SHOWN, Names, terms_of
from credit.rules.rounding import TRUSTED_PLACES, estimate, estimate_text, over_months
from credit.rules.terms import Calculated
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO
from settlements.kernel.months import month_label
from settlements.kernel.rulebook import Rulebook

_FMM = "Σ MW × (W1·ACP + W2·today + W3·five-day + W4·previous month)"
_ACPE = "Σ MW × ACPE, where ACPE is 150 ÷ ACP above $15, 10 from $0 to $15, and 10 + |ACP| below $0"
_COMPONENTS = ("W1·ACP", "W2·today", "W3·five-day", "W4·previous month")
# Rows of `ClassicExposure.sums`
_MWH, _ACPE_SUM, _STAND_IN_MWH, _STAND_IN, _WEIGHTED = 0, 1, 2, 3, slice(4, 8)


class ClassicExposure:
    """Values the whole book on construction; `explain` then tells one Counter-Party's part."""

    def __init__(
        self,
        book: Book,
        parties: int,
        horizon: Horizon,
        history: History,
        cleared: PathPrices,
        rules: Rulebook,
    ) -> None:
        self.book, self.parties, self.horizon, self.rules = book, parties, horizon, rules
        self.weights = np.array([rules[rb.WEIGHTS].of(month) for month in horizon.months], float)
        self._labels = [month_label(month) for month in horizon.months]
        self.marks = [mark(book, hedge, horizon, history, cleared, rules) for hedge in (OBL, OPT, FGR)]
        self.by_month = np.array([self._totals(hedge) for hedge in (OBL, OPT, FGR)])
        obligations = over_months(self.by_month[OBL])
        self.floored = rules[rb.ACPE_FLOOR]
        floor = obligations[_ACPE_SUM] if self.floored else -np.inf
        self.full_span = np.maximum(floor, -obligations[_WEIGHTED].sum(axis=0))
        self.redone = self.full_span.round(TRUSTED_PLACES) <= -0.005  # negative, once in cents
        self.by_month[OBL] *= ~self.redone[:, None] | horizon.short_months
        self.sums = over_months(self.by_month)  # [hedge, row, party]
        self.fmm = self.sums[:, _WEIGHTED].sum(axis=1)
        self.acpe = self.sums[OBL, _ACPE_SUM]

    def _totals(self, hedge: int) -> Floats:
        marks = self.marks[hedge]
        strips, size = marks.strips, (self.parties, len(self.horizon.months))
        sums = np.zeros((8, *size))
        columns = {_MWH: strips.mwh} | dict(
            enumerate((marks.acp * strips.mwh, *marks.means.T), _WEIGHTED.start)
        )
        if hedge == OBL:
            columns[_ACPE_SUM] = marks.acpe
        if marks.has_stand_ins:
            mwh = marks.weighted(self.weights, marks.stand_in)
            columns |= {_STAND_IN_MWH: mwh, _STAND_IN: mwh * marks.acp}
        sums[list(columns)] = strips.totals(*size, *columns.values())
        sums[_WEIGHTED] *= self.weights.T[:, None]
        return sums

    @cached_property
    def by_crr(self) -> Floats:
        """[(MWh, ACPE, FMM, FMM on stand-ins, part of FCE), CRR]."""
        found = np.zeros((5, len(self.book)))
        for marks in self.marks:
            strips = marks.strips
            counted = ~self.redone.take(strips.party) | self.horizon.short_months.take(strips.month)
            columns = [strips.mwh, marks.acpe, marks.fmm(self.weights)]
            if marks.has_stand_ins:
                columns.append(marks.weighted(self.weights, marks.stand_in) * marks.acp)
            for sums, column in zip(found, columns, strict=False):
                np.add.at(sums, strips.crr, column * counted)
        by_acpe = (self.book.hedge == OBL) & (self.floored & (self.acpe >= -self.fmm[OBL]))[self.book.party]
        np.negative(found[2], out=found[4])
        np.copyto(found[4], found[1], where=by_acpe)
        return found

    @cached_property
    def _largest(self) -> list[Ints]:
        return largest(self.book.party, np.abs(self.by_crr[4]), self.parties, SHOWN)

    def positions(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each CRR that counts, largest exposure first."""
        for row in np.argsort(-self.by_crr[4], kind="stable"):
            mwh, acpe, fmm, stand_in, fce = self.by_crr[:, row].round(TRUSTED_PLACES)
            if mwh:
                yield row, {"mwh": mwh, "acpe": acpe, "fmm": fmm, "stand_in": stand_in, "fce": fce}

    def explain(self, party: int, names: Names) -> Calculated:
        sums = self.sums[:, :, party]
        acpe, (fmm_obl, fmm_opt, fmm_fgr) = estimate(self.acpe[party]), map(estimate, self.fmm[:, party])
        fce_obl = max(acpe, ZERO - fmm_obl) if self.floored else ZERO - fmm_obl
        fce_opt, fce_fgr = ZERO - fmm_opt, ZERO - fmm_fgr
        fce, stand_in = fce_obl + fce_opt + fce_fgr, estimate(sums[:, _STAND_IN].sum())
        mwh, lacking = sums[:, _MWH].sum(), sums[:, _STAND_IN_MWH].sum()
        terms = {
            "acpe_obl": acpe,
            "fmm_obl": fmm_obl,
            "fce_obl": fce_obl,
            "fce_opt": fce_opt,
            "fce_fgr": fce_fgr,
            "fce": fce,
            "stand_in": stand_in,
            "mwh": estimate(mwh),
            "stand_in_mwh": estimate(lacking),
        }
        if not mwh:
            return Calculated(terms, Figure("FCE", fce, note="No CRR has hours left to count."))
        parts = [
            self._obligations(party, fce_obl, acpe, fmm_obl),
            self._credit(party, OPT, fce_opt),
            self._credit(party, FGR, fce_fgr),
            self._positions(party, names),
        ]
        inputs = {"hours after": self.horizon.day_closed, "MWh": terms["mwh"]}
        if self.horizon.gaps:
            inputs["earlier days with unsettled CRRs"] = len(self.horizon.gaps)
        note = f"ACP stood in for prices in {lacking / mwh:.1%} of the weighted hours: {stand_in} of FMM."
        figure = Figure(
            "FCE", fce, "FCEOBL + FCEOPT + FCEFGR", inputs, parts=parts, note=note if lacking else ""
        )
        return Calculated(terms, figure)

    def _obligations(self, party: int, fce: Decimal, acpe: Decimal, fmm: Decimal) -> Figure:
        settings = self.rules.cite(rb.ACPE_FLAT, rb.ACPE_THRESHOLD, rb.ACPE_NUMERATOR)
        by_month = self._months(self.by_month[OBL, _ACPE_SUM, party])
        parts = [Figure("ACPEOBL", acpe, _ACPE, by_month, settings), self._fmm(party, OBL, fmm)]
        in_full = estimate(self.full_span[party])
        note = f"In full it came to {in_full}, so it was redone to the end of next month."
        span = self.rules.cite(rb.OBLIGATION_SPAN, rb.ACPE_FLOOR)
        formula = "max(ACPEOBL, −FMMOBL)" if self.floored else "−FMMOBL"
        return Figure("FCEOBL", fce, formula, {}, span, parts, note if self.redone[party] else "")

    def _credit(self, party: int, hedge: int, fce: Decimal) -> Figure:
        parts = [self._fmm(party, hedge, ZERO - fce)] if self.sums[hedge, _MWH, party] else []
        formula = f"−FMM{HEDGES[hedge]}, to the end of next month"
        return Figure(f"FCE{HEDGES[hedge]}", fce, formula, parts=parts)

    def _fmm(self, party: int, hedge: int, fmm: Decimal) -> Figure:
        sums = self.sums[hedge, :, party]
        inputs = dict(zip(_COMPONENTS, map(estimate, sums[_WEIGHTED].tolist()), strict=True))
        inputs |= {"MWh": estimate(sums[_MWH]), "resting on stand-ins": estimate(sums[_STAND_IN])}
        months = self._months(self.by_month[hedge, _WEIGHTED, party].sum(axis=0))
        parts = [Figure("By delivery month", fmm, inputs=months)] if months else []
        return Figure(f"FMM{HEDGES[hedge]}", fmm, _FMM, inputs, self.rules.cite(rb.WEIGHTS), parts)

    def _months(self, amounts: Floats) -> dict[str, str]:
        return {
            month: estimate_text(amount)
            for month, amount in zip(self._labels, amounts.tolist(), strict=True)
            if amount
        }

    def _positions(self, party: int, names: Names) -> Figure:
        parts = []
        for row in self._largest[party].tolist():
            mwh, acpe, fmm, _, fce = map(estimate, self.by_crr[:, row].tolist())
            inputs = terms_of(self.book, row) | {"MWh": mwh, "ACPE": acpe, "FMM": fmm}
            parts.append(Figure(names.position(self.book, row), fce, inputs=inputs))
        return Figure("Largest positions", None, parts=parts, note="Each one's part of FCE.")
