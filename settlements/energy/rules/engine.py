"""Working out a stream's charges for one day.

`compute` needs only some participants' determinants, so shards run it side by side. `finish` adds up their
parts and shares out the market-wide charges. The answer is the same however the participants were divided.
"""

from base64 import b64decode, b64encode
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from graphlib import TopologicalSorter
from typing import Any

import numpy as np

from settlements.energy.rules import charges  # noqa: F401  (it declares the formulas)
from settlements.energy.rules.catalog import CATALOG, RESERVES, SITE
from settlements.energy.rules.exact import CENTS, Column, largest_remainder, stack
from settlements.energy.rules.formulas import FORMULAS, Formula
from settlements.energy.rules.inputs import PARTICIPANT, PRICES, Inputs, Price
from settlements.energy.rules.packing import pack, unpack
from settlements.kernel.money import from_cents, total
from settlements.markets.rules.arrays import BoolArray

TOTAL = "TOT"
CRR_TOTAL = "RTCRRAMTTOT"  # what CRRs settle for in each hour of a day with no DAM
# A site's resources may belong to several QSEs, so every shard needs all the rows of these.
SITE_WIDE = frozenset(name for name, one in CATALOG.items() if SITE in one.indices)
MOST_NAMED = 10


@dataclass
class Part:
    """Some participants' own charges, in cents, and their exact weights in the shared ones."""

    columns: dict[str, Column]  # each by participant alone
    warnings: dict[str, set[str]]

    def to_json(self) -> dict[str, Any]:
        columns = {}
        for name, one in self.columns.items():
            packs = len(one) and one.values.dtype != object
            values = b64encode(pack(one.values, np.ones(1, bool))).decode() if packs else one.values.tolist()
            columns[name] = [one.keys[PARTICIPANT].tolist(), values, one.periods, one.scale]
        return {"columns": columns, "warnings": {text: sorted(own) for text, own in self.warnings.items()}}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Part":
        columns = {}
        for name, (ids, rows, periods, scale) in stored["columns"].items():
            values = (
                unpack([b64decode(rows)], periods)[0] if isinstance(rows, str) else integers(rows, periods)
            )
            columns[name] = Column({PARTICIPANT: np.array(ids, np.int64)}, values, scale)
        return cls(columns, {text: set(own) for text, own in stored["warnings"].items()})


@dataclass(frozen=True)
class GivenTotal:
    """A market total that was imported, as a column of one row, and the periods for which it was."""

    column: Column
    known: BoolArray


@dataclass
class Amounts:
    """A day's amounts on one stream. `charges[name].values[row, period]` is in cents."""

    charges: dict[str, Column] = field(default_factory=dict)  # each by participant
    totals: dict[str, Column] = field(default_factory=dict)  # the market's, which the shares were worked from
    unallocated: dict[str, list[int]] = field(default_factory=dict)  # cents that nobody had a share in
    warnings: list[str] = field(default_factory=list)

    def lines(self) -> dict[int, dict[str, Decimal]]:
        """The day's totals, by participant's id and then by charge type."""
        found: dict[int, dict[str, Decimal]] = defaultdict(dict)
        for name, column in self.charges.items():
            for who, row in zip(column.keys[PARTICIPANT].tolist(), column.values.tolist(), strict=True):
                found[who][name] = from_cents(sum(row))
        return dict(found)

    def by_participant(self) -> dict[int, Decimal]:
        return {who: total(own.values()) for who, own in self.lines().items()}

    def by_period(self, name: str, participant: int | None = None) -> list[Decimal]:
        """One charge type in each hour or interval, for one participant or all. Empty if nobody has it."""
        if (column := self.charges.get(name)) is None:
            return []
        if participant is not None:
            column = column.take(column.keys[PARTICIPANT] == participant)
        return [from_cents(cents) for cents in market_total(column).values[0]]


class Evaluation:
    """Works each formula out once, after those that it needs."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.columns: dict[str, Column] = {}
        self.prices: dict[tuple[str, str], Price] = {}  # by formula and name

    def __getitem__(self, name: str) -> Column:
        """Exact, at its finest index."""
        if name not in self.columns:
            if formula := FORMULAS.get(name):
                self.columns[name] = formula.function(*(self._input(name, one) for one in formula.inputs))
            else:
                self.columns[name] = self.inputs.column(name)
        return self.columns[name]

    def _input(self, formula: str, name: str) -> Any:
        if name in PRICES:
            return self.prices.setdefault((formula, name), Price(name, self.inputs))
        if name == "INPUTS":
            return self.inputs
        if name not in FORMULAS and name not in CATALOG:
            return self.inputs.settings[name]
        return self[name].to_cents() if name in FORMULAS and FORMULAS[name].stream else self[name]


def charge_types(stream: str) -> list[Formula]:
    return [formula for formula in FORMULAS.values() if formula.stream == stream]


def given_amounts(stream: str) -> list[str]:
    """The charge types whose amounts may come as determinants."""
    return [name for name, one in CATALOG.items() if one.is_amount and one.stream == stream]


def names_read(stream: str) -> set[str]:
    """Every determinant, price, setting, term and total that a stream's charges rest on."""

    def needs(name: str) -> Iterator[str]:
        yield name
        if formula := FORMULAS.get(name):
            for other in filter(None, (*formula.inputs, formula.shared_by)):
                yield from needs(other)

    return {*given_amounts(stream), *(name for one in charge_types(stream) for name in needs(one.name))}


def title_of(name: str) -> str:
    """What a charge type is, in words."""
    if formula := FORMULAS.get(name):
        return f"{formula.title} ({RESERVES[formula.service]})" if formula.service else formula.title
    return CATALOG[name].meaning if name in CATALOG else "Imported"


def total_of(name: str) -> str:
    return (FORMULAS[name].total if name in FORMULAS else "") or name + TOTAL


def totals_read(stream: str) -> set[str]:
    """The market totals that an own book may import. A shared charge's own stands for all of its parts."""
    shared = [one for one in charge_types(stream) if one.shared_by]
    return {name for one in shared for name in (*one.inputs, total_of(one.shared_by), total_of(one.name))}


def compute(stream: str, inputs: Inputs, participants: Collection[int] | None = None) -> Part:
    """Raises MissingPrice. With `participants`, the rows of anyone else are left out of the answer."""
    evaluation, formulas = Evaluation(inputs), charge_types(stream)
    amounts = [*(one.name for one in formulas if not one.shared_by), *given_amounts(stream)]
    columns = {name: evaluation[name].to_cents().by(PARTICIPANT) for name in amounts}
    columns |= {one.shared_by: evaluation[one.shared_by] for one in formulas if one.shared_by}
    if participants is not None:
        wanted = list(participants)
        columns = {name: one.take(np.isin(one.keys[PARTICIPANT], wanted)) for name, one in columns.items()}
    return Part(columns, inputs.warnings)


def finish(
    stream: str,
    parts: Sequence[Part],
    codes: Mapping[int, str],
    given: Mapping[str, GivenTotal] | None = None,
    crr_cents: Sequence[int] = (),
) -> Amounts:
    """`codes` break ties for a cent. `given` is None in a whole market, which adds up its own totals."""
    columns = {name: stack([part.columns[name] for part in parts]) for name in parts[0].columns}
    amounts, warnings = Amounts(), defaultdict[str, set[str]](set)
    for part in parts:
        for text, places in part.warnings.items():
            warnings[text] |= places
    totals = {total_of(name): market_total(column) for name, column in columns.items()}
    hours = min(column.periods for column in columns.values())
    totals[CRR_TOTAL] = Column({}, integers([crr_cents or [0] * hours], hours), CENTS)
    shared = {total_of(one.name): one for one in charge_types(stream) if one.shared_by}
    for name in TopologicalSorter({name: one.inputs for name, one in shared.items()}).static_order():
        if formula := shared.get(name):
            weights = columns[formula.shared_by]
            if given is None:
                shares = _allocate(formula, weights, totals, codes, amounts)
            else:
                shares = _own_share(formula, weights, totals, given, amounts)
            columns[formula.name] = shares or Column.empty([PARTICIPANT], weights.periods)
            totals[name] = market_total(columns[formula.name])
    billed = {*(one.name for one in charge_types(stream)), *given_amounts(stream)}
    amounts.charges = {
        name: columns[name] for name in sorted(columns) if name in billed and len(columns[name])
    }
    amounts.warnings += [f"{text}: {_some(warnings[text])}." for text in sorted(warnings)]
    return amounts


def market_total(column: Column) -> Column:
    return column.by() if len(column) else Column({}, np.zeros((1, column.periods), np.int64), column.scale)


def integers(rows: Sequence[Sequence[int]], periods: int) -> Any:
    try:
        return np.array(rows, np.int64).reshape(len(rows), periods)
    except OverflowError:
        return np.array(rows, object)


def _allocate(
    formula: Formula,
    weights: Column,
    totals: Mapping[str, Column],
    codes: Mapping[int, str],
    amounts: Amounts,
) -> Column | None:
    used = {name: totals[name] for name in (*formula.inputs, total_of(formula.shared_by))}
    pool = formula.function(*(used[name] for name in formula.inputs)).to_cents().values[0]
    if not pool.any():
        return None
    amounts.totals |= used
    weights = weights.take(np.argsort([codes[who] for who in weights.keys[PARTICIPANT].tolist()]))
    left = np.where(used[total_of(formula.shared_by)].values[0] == 0, pool, 0)
    if left.any():
        amounts.unallocated[formula.name] = left.tolist()
        amounts.warnings.append(
            f"{total_of(formula.shared_by)} is 0 in {np.count_nonzero(left)} of the day's periods, so the "
            f"operator's account takes {formula.name} there: {from_cents(sum(left.tolist())):,}."
        )
    return Column(weights.keys, largest_remainder(pool, weights.values), CENTS).by(PARTICIPANT)


def _own_share(
    formula: Formula,
    weights: Column,
    shapes: Mapping[str, Column],
    given: Mapping[str, GivenTotal],
    amounts: Amounts,
) -> Column | None:
    """Each share is rounded alone, as the rest of the market is not there to take the odd cents."""
    needed, own, by = (weights.values != 0).any(axis=0), total_of(formula.name), total_of(formula.shared_by)
    if not needed.any():
        return None
    if own in given:
        used, pool = [own], given[own].column
    else:
        used = [name for name in formula.inputs if name in given]
        pool = formula.function(*(given[n].column if n in given else shapes[n] * 0 for n in formula.inputs))
    known = np.zeros(weights.periods, bool)
    for name in used if by in given else ():
        known |= np.repeat(given[name].known, weights.periods // len(given[name].known)) & given[by].known
    if lacking := np.count_nonzero(needed & ~known):
        amounts.warnings.append(
            f"{formula.name} is left out of {lacking} of the day's periods for want of market totals: import "
            f"{by}, and {own} or its parts ({', '.join(formula.inputs)})."
        )
    if not known.any():
        return None
    if own not in given and (absent := [n for n in formula.inputs if n not in (*given, CRR_TOTAL)]):
        amounts.warnings.append(f"{formula.name} takes these market totals as 0: {', '.join(absent)}.")
    amounts.totals |= {name: given[name].column for name in (*used, by)}
    whole = given[by].column
    if (known & needed & (whole.values[0] == 0)).any():
        amounts.warnings.append(f"{by} is 0 in some periods, so {formula.name} is 0 in them.")
    signed = pool.at(weights) * Column(weights.keys, np.sign(weights.values) * np.sign(whole.values) * known)
    return signed.share(weights.size(), whole.size()).to_cents()


def _some(names: Collection[str]) -> str:
    more = f" and {len(names) - MOST_NAMED:,} more" if len(names) > MOST_NAMED else ""
    return ", ".join(sorted(names)[:MOST_NAMED]) + more
