"""Future Credit Exposure by Nodal Protocols 16.11.4.5 of August 2026, for many Counter-Parties at once."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from credit import rulebook as rb
from credit.rules.adders import Samples, adder_values, chunks, path_adders
from credit.rules.book import FGR, OBL, OPT, Book, Flags, Floats, Horizon, Ints, PathPrices, distinct, largest
from credit.rules.positions import SHOWN, Names, terms_of
from credit.rules.rounding import TRUSTED_PLACES, estimate, over_months
from credit.rules.terms import Calculated
from settlements.kernel.explain import Figure
from settlements.kernel.months import month_label
from settlements.kernel.rulebook import Rulebook

_ROWS_AT_ONCE = 512
_CELLS_AT_ONCE = 2048
_DAYS_AT_ONCE = 48  # so that every point's samples for them stay in the processor's cache


def has_history(samples: Sequence[Samples], source: Ints, sink: Ints, block: Ints) -> Flags:
    enough = np.zeros(len(source), bool)
    for at, own in enumerate(samples):
        rows = np.flatnonzero(block == at)
        enough[rows] = own.enough(source[rows], sink[rows])
    return enough


@lru_cache(maxsize=1)
def _by_days(*samples: Samples) -> dict[int, Floats]:
    """[block and column, day] for a few days from each place in the calendar. A day's runs share them."""
    return {
        at: np.concatenate([own.by_column[:, at : at + _DAYS_AT_ONCE] for own in samples])
        for at in range(0, len(samples[0].calendar), _DAYS_AT_ONCE)
    }


def portfolio_weighted_adder(
    samples: Sequence[Samples], cell: Ints, source: Ints, sink: Ints, block: Ints, mwh: Floats, cells: int
) -> tuple[Floats, Ints]:
    """PWA of each cell's paths, all of which have history, and the day of the sample that set it.

    The mean is linear, so a cell's samples are one sparse row of net MWh by point, times the points' own.
    """
    from scipy.sparse import csr_array  # slow to import, and only these rules need it

    columns = len(samples[0].by_column)
    base, separable = block.astype(int) * columns, np.ones(len(cell), bool)
    tables, odd_row, height = [], np.zeros(len(cell), int), 0
    for at, own in enumerate(samples):
        odd = np.flatnonzero((block == at) & ~own.separable(source, sink))
        (sources, sinks), index = distinct(source[odd], sink[odd])
        tables += [
            own.of_paths(sources[rows], sinks[rows]) for rows in chunks(np.arange(len(sinks)), _ROWS_AT_ONCE)
        ]
        odd_row[odd], separable[odd] = height + index, False
        height += len(sinks)
    entries = (np.tile(cell[separable], 2), np.r_[(base + sink)[separable], (base + source)[separable]])
    weights = csr_array((np.r_[mwh[separable], -mwh[separable]], entries), (cells, len(samples) * columns))
    odd_weights = csr_array((mwh[~separable], (cell[~separable], odd_row[~separable])), (cells, height or 1))
    total, lowest, set_on = np.bincount(cell, mwh, cells), np.full(cells, np.inf), np.zeros(cells, int)
    groups = [
        (rows, weights[rows], odd_weights[rows]) for rows in chunks(np.flatnonzero(total), _CELLS_AT_ONCE)
    ]
    for at, table in _by_days(*samples).items() if groups else ():
        odd_table = np.concatenate([one[:, at : at + _DAYS_AT_ONCE] for one in tables]) if tables else None
        for rows, by_point, by_path in groups:
            sums = by_point @ table
            if tables:
                sums += by_path @ odd_table
            sums[np.isnan(sums)] = np.inf  # a day on which some path has no sample yet
            day = sums.argmin(axis=1)
            least = sums[np.arange(len(rows)), day]
            lower = least < lowest[rows]
            lowest[rows[lower]], set_on[rows[lower]] = least[lower], samples[0].calendar[at + day[lower]]
    pwa = np.divide(lowest, total, out=np.full(cells, np.nan), where=total != 0)
    return pwa, set_on


class CurrentExposure:
    """Values the whole book on construction; `explain` then tells one Counter-Party's part."""

    def __init__(
        self,
        book: Book,
        parties: int,
        horizon: Horizon,
        samples: Sequence[Samples],
        awarded: PathPrices,
        posted: PathPrices,
        rules: Rulebook,
    ) -> None:
        self.book, self.parties, self.horizon, self.samples, self.rules = (
            book,
            parties,
            horizon,
            samples,
            rules,
        )
        size = (parties, len(horizon.months))
        self._labels = [month_label(month) for month in horizon.months]

        self.obligations = held = horizon.strips(book, OBL, short=False)
        paths = (book.source[held.crr].astype(int), book.sink[held.crr].astype(int), held.block)
        self.known = known = has_history(samples, *paths)
        price = awarded(held.month, held.block, *paths[:2])
        price = np.where(np.isnan(price), book.price[held.crr] * rules[rb.HOLDINGS_PRICE], price)
        self.mwh, paid, self.unknown_mwh = held.totals(*size, held.mwh, price * held.mwh, held.mwh * ~known)
        self.pwacp = np.divide(paid, self.mwh, out=np.zeros(size), where=self.mwh > 0)
        cell = np.ravel_multi_index((held.party, held.month), size)
        source, sink, block = (column[known] for column in paths)
        found = portfolio_weighted_adder(
            samples, cell[known], source, sink, block, held.mwh[known], self.mwh.size
        )
        self.pwa, self.set_on = found[0].reshape(size), found[1].reshape(size)
        self.rate = -np.fmin(np.minimum(self.pwacp, 0), self.pwa)

        self.options = held = horizon.strips(book, OPT, short=True)
        paths = (book.source[held.crr], book.sink[held.crr], held.block)
        self.posted = posted(held.month, held.block, *paths[:2])
        self.adder, unposted = self.posted.copy(), np.isnan(self.posted)
        self.adder[unposted] = adder_values(samples, *(column[unposted] for column in paths))
        self.credit = held.mwh * np.fmax(self.adder, 0)
        columns = (held.mwh, self.credit, held.mwh * np.isnan(self.adder), held.mwh * ~np.isnan(self.posted))
        self.option_sums = over_months(held.totals(*size, *columns))

        self.fce_obl, self.fce_opt = over_months(self.mwh * self.rate), -self.option_sums[1]
        self.rights = np.bincount(book.party[book.hedge == FGR], minlength=parties)

    @cached_property
    def by_crr(self) -> Floats:
        """[(MWh, MWh without history, part of FCE), CRR]."""
        obligations, options = self.obligations, self.options
        crr, mwh = np.r_[obligations.crr, options.crr], np.r_[obligations.mwh, options.mwh]
        fce = np.r_[obligations.mwh * self.rate[obligations.party, obligations.month], -self.credit]
        unknown = mwh * np.r_[~self.known, np.isnan(self.adder)]
        return np.array([np.bincount(crr, column, len(self.book)) for column in (mwh, unknown, fce)], float)

    @cached_property
    def _counts(self) -> list[Ints]:
        """CRRs that count, and those of them without history. One partly sold is several rows."""
        rows = (np.flatnonzero(column) for column in self.by_crr[:2])
        once = (
            distinct(self.book.party[own], self.book.id[own] - self.book.id.min(initial=0))[0] for own in rows
        )
        return [np.bincount(party, minlength=self.parties) for party, _ in once]

    @cached_property
    def _largest(self) -> list[Ints]:
        return largest(self.book.party, np.abs(self.by_crr[2]), self.parties, SHOWN)

    @cached_property
    def _best_options(self) -> list[Ints]:
        return largest(self.options.party, self.credit, self.parties, SHOWN)

    @cached_property
    def _set_on(self) -> dict[int, int]:
        """For the options that are shown, the day of the sample nearest each one's adder."""
        strips = np.concatenate(self._best_options)
        paths = self.book.take(self.options.crr[strips])
        found = path_adders(self.samples, paths.source, paths.sink, paths.block)
        return dict(zip(strips.tolist(), found.set_on.tolist(), strict=True))

    def positions(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each CRR that counts, largest exposure first."""
        adder = np.full(len(self.book), np.nan)
        adder[self.options.crr] = self.adder
        for row in np.argsort(-self.by_crr[2], kind="stable"):
            mwh, unknown, fce = self.by_crr[:, row].round(TRUSTED_PLACES)
            if mwh:
                own = None if np.isnan(adder[row]) else adder[row]
                yield row, {"mwh": mwh, "adder": own, "history": not unknown, "fce": fce}

    def explain(self, party: int, names: Names) -> Calculated:
        fce_obl, fce_opt = estimate(self.fce_obl[party]), estimate(self.fce_opt[party])
        mwh = over_months(self.mwh[party]) + self.option_sums[0, party]
        unknown = over_months(self.unknown_mwh[party]) + self.option_sums[2, party]
        crrs, unknown_crrs = (int(counts[party]) for counts in self._counts)
        terms = {"fce_obl": fce_obl, "fce_opt": fce_opt, "fce": fce_obl + fce_opt}
        terms |= {"mwh": estimate(mwh), "no_history_mwh": estimate(unknown)}
        terms |= {"crrs": Decimal(crrs), "no_history_crrs": Decimal(unknown_crrs)}
        notes = [] if mwh else ["No obligation or option has hours left to count."]
        if unknown:
            notes.append(
                f"{unknown_crrs} of {crrs} CRRs, {unknown / mwh:.1%} of the MWh, lack price history: "
                "such obligations are left out of PWA, and such options earn no credit."
            )
        if self.rights[party]:
            notes.append(f"These rules have no term for flowgate rights; {self.rights[party]} are left out.")
        parts = [
            self._obligations(party, fce_obl),
            self._options(party, fce_opt, names),
            self._positions(party, names),
        ]
        inputs = {"hours after": self.horizon.day_closed, "MWh": terms["mwh"]}
        if self.horizon.gaps:
            inputs["earlier days with unsettled CRRs"] = len(self.horizon.gaps)
        figure = Figure(
            "FCE", terms["fce"], "FCEOBL + FCEOPT", inputs, {}, parts if mwh else (), " ".join(notes)
        )
        return Calculated(terms, figure)

    def _obligations(self, party: int, fce: Decimal) -> Figure:
        parts = []
        columns = (self.mwh, self.pwacp, self.pwa, self.set_on, self.unknown_mwh, self.rate)
        months = zip(self._labels, *(column[party].tolist() for column in columns), strict=True)
        for name, mwh, pwacp, pwa, set_on, unknown, rate in months:
            if not mwh:
                continue
            inputs: dict[str, Any] = {"MWh": estimate(mwh), "PWACP": _price(pwacp)}
            if set_on:
                inputs |= {"PWA": _price(pwa), "set by windows ending": date.fromordinal(set_on)}
            if unknown:
                inputs["MWh left out of PWA"] = estimate(unknown)
            parts.append(Figure(name, estimate(mwh * rate), inputs=inputs))
        settings = self.rules.cite(rb.ADDER_YEARS, rb.ADDER_WINDOWS, rb.ADDER_COVERAGE, rb.HOLDINGS_PRICE)
        return Figure("FCEOBL", fce, "Σ over months of MWh × −min(0, PWA, PWACP)", {}, settings, parts)

    def _options(self, party: int, fce: Decimal, names: Names) -> Figure:
        mwh, _, unknown, posted = map(estimate, self.option_sums[:, party])
        inputs = {"MWh": mwh, "MWh on posted adders": posted, "MWh with no adder": unknown}
        parts = [self._option(strip, names) for strip in self._best_options[party]]
        formula = "−Σ MWh × max(0, adder), to the end of next month"
        settings = self.rules.cite(rb.ADDER_YEARS, rb.ADDER_WINDOWS, rb.ADDER_PERCENTILE)
        return Figure(
            "FCEOPT", fce, formula, inputs, settings, parts, "The largest credits are shown." if parts else ""
        )

    def _option(self, strip: int, names: Names) -> Figure:
        row, month = self.options.crr[strip], self.horizon.months[self.options.month[strip]]
        adder = Figure("Adder", _price(self.adder[strip]), note="As posted by the operator.")
        if np.isnan(self.posted[strip]):
            path = (self.book.source[row], self.book.sink[row], self._set_on[int(strip)])
            window = self.samples[self.book.block[row]].window_of(*path)
            inputs = {
                "window from": min(window),
                "to": max(window),
                "its mean": _price(np.mean([*window.values()])),
            }
            adder = Figure("Adder", adder.value, "the percentile of the path's samples", inputs)
        name, inputs = (
            f"{names.position(self.book, row)}, {month_label(month)}",
            {"MWh": estimate(self.options.mwh[strip])},
        )
        return Figure(name, estimate(-self.credit[strip]), inputs=inputs, parts=[adder])

    def _positions(self, party: int, names: Names) -> Figure:
        parts = []
        for row in self._largest[party]:
            mwh, _, fce = map(estimate, self.by_crr[:, row])
            parts.append(
                Figure(names.position(self.book, row), fce, inputs=terms_of(self.book, row) | {"MWh": mwh})
            )
        return Figure("Largest positions", None, parts=parts, note="Each one's part of FCE.")


def _price(value: float) -> Decimal:
    return Decimal(round(float(value) * 10_000)).scaleb(-4)
