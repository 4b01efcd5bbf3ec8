"""What moved exposure between two explanations, as amounts that add up to the change in TPE.

Only the explanations are read, so results stored by any release can be compared.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise

from credit.rules.changes import FigureChange, input_changes, parts_of, value_of
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, total

FLOOR = "0"
ROUNDING = Decimal("0.05")
_FLOORED = "max(0, EAL) + max(0, FCE)"
# Each figure's formula as a sum of maximums. A part that is not named here does not count in it.
_SUMS_OF_MAXIMUMS = {
    "TPEA": [(FLOOR, "MCE", "EAL"), ("PUL",)],
    "TPES": [(FLOOR, "FCE"), ("IA",)],
    "EAL": [
        ("IEL", "Highest ADTE", "Highest RFAF·RTLE", "RTLF"),
        ("RTLCNS", "Highest URTA"),
        *((name,) for name in ("DALE", "OUT", "PUL", "ILE")),
    ],
}
_PLAIN_SUMS = ("TPE", "OUT", "UDAA", "FCE")
_TOLD_BY_PARTS = ("PUL", "FCEOBL", "MCE")
_TITLES = {
    "TPE": "A change in the formula for exposure",
    "EAL": "A change in the formula for liability",
    "IEL": "Initial liability (IEL)",
    "Highest ADTE": "Extrapolated real-time bills (highest ADTE)",
    "Highest RFAF·RTLE": "Extrapolated real-time bills (highest RFAF·RTLE)",
    "Highest URTA": "Unbilled real-time amounts (highest URTA)",
    "RTLF": "Forward real-time liability (RTLF)",
    "RTLCNS": "Real-time days not yet settled (RTLCNS)",
    "DALE": "Extrapolated DAM bills (DALE)",
    "DFAF": "Day-ahead forward factor (DFAF)",
    "PUL": "Expected uplift (PUL)",
    "ILE": "Incremental load (ILE)",
    "MCE": "Minimum exposure (MCE)",
    "CARD": "Auction revenue to come (CARD)",
    "IA": "Independent amount (IA)",
    "FCEOBL": "CRR obligations (FCEOBL)",
    "FCEOPT": "CRR options (FCEOPT)",
    "FCEFGR": "Flowgate rights (FCEFGR)",
    "ACPEOBL": "Least exposure on CRR obligations (ACPEOBL)",
    "FMMOBL": "Market value of CRR obligations (FMMOBL)",
}


@dataclass(frozen=True)
class Cause(FigureChange):
    """A figure whose move reached TPE. A maximum, a floor or a factor sets `effect` apart from that move."""

    effect: Decimal

    @property
    def title(self) -> str:
        return _TITLES.get(self.name, self.name.replace("DAL of", "DAM awards for"))


def exposure_causes(before: Figure, after: Figure) -> list[Cause]:
    """The largest first. Both figures are whole explanations, with TPE among their parts."""
    old, new = parts_of(before).get("TPE"), parts_of(after).get("TPE")
    found = _trace(old, new, (after.name, "TPE"), value_of(new) - value_of(old))
    return sorted(found, key=lambda one: (-abs(one.effect), one.path))


def cover_changes(before: Figure, after: Figure) -> list[Cause]:
    """What moved on the other side of ACL. Here `effect` is on the cover."""
    old, new = parts_of(before), parts_of(after)
    return [
        _cause(old.get(name), new.get(name), (after.name, name), moved)
        for name in ("Collateral", "Unsecured limit")
        if (moved := value_of(new.get(name)) - value_of(old.get(name)))
    ]


def _trace(old: Figure | None, new: Figure | None, path: tuple[str, ...], effect: Decimal) -> Iterator[Cause]:
    """Share `effect` among the figure's parts, as they share its own move."""
    if not effect:
        return
    moved = value_of(new) - value_of(old)
    shares = _shares(old, new) if moved else {}
    effects = {name: cents(effect * share / moved) for name, share in shares.items() if share}
    rest, was, now = effect - total(effects.values()), parts_of(old), parts_of(new)
    factors = [parts_of(side.get("DALE")).get("DFAF") for side in (was, now)]
    if rest and all(factors) and value_of(factors[0]) != value_of(factors[1]):
        yield _cause(factors[0], factors[1], (*path, "DALE", "DFAF"), rest)
    elif effects and abs(rest) <= ROUNDING + abs(effects.get("DALE", ZERO)) / 10**5:  # DFAF is shown rounded
        effects[max(effects, key=lambda name: abs(effects[name]))] += rest
    elif rest:
        yield _cause(old, new, path, rest)
    for name, part in effects.items():
        yield from _trace(was.get(name), now.get(name), (*path, name), part)


def _shares(old: Figure | None, new: Figure | None) -> dict[str, Decimal]:
    """Each part's share of the figure's move, by today's formula. What a new formula did is left over."""
    figure, was, now = new or old, parts_of(old), parts_of(new)
    if figure is None or (figure.name == "TPE" and was.keys() != now.keys()):  # another rulebook
        return {}
    shares: dict[str, Decimal] = {}
    for group in _groups(figure, now | was):
        shares |= _of_maximum(_rivals(group, was), _rivals(group, now))
    if "DALE" in shares and (factor := parts_of(was.get("DALE")).get("DFAF")):
        shares["DALE"] *= value_of(factor)
    return shares


def _groups(figure: Figure, parts: Mapping[str, Figure]) -> list[tuple[str, ...]]:
    if figure.formula == _FLOORED:
        return [(FLOOR, "EAL"), (FLOOR, "FCE")]
    if figure.name in _PLAIN_SUMS:
        return [(name,) for name, part in parts.items() if part.value is not None]
    if figure.name == "FCEOBL" and "FMMOBL" in parts:
        return [("ACPEOBL", "FMMOBL") if "ACPEOBL" in figure.formula else ("FMMOBL",)]
    return list(_SUMS_OF_MAXIMUMS.get(figure.name, ()))


def _rivals(group: tuple[str, ...], parts: Mapping[str, Figure]) -> dict[str, Decimal]:
    """The values that take part in one maximum."""
    found = {name: value_of(parts[name]) for name in group if name in parts}
    if "FMMOBL" in found:
        found["FMMOBL"] *= -1
    if "IEL" in found and parts["IEL"].note.startswith(("It dropped out", "The Counter-Party has left")):
        del found["IEL"]
    return ({FLOOR: ZERO} if FLOOR in group else {}) | found


def _of_maximum(was: Mapping[str, Decimal], now: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """Let every term move evenly from its old value to its new. Each counts only while it is the largest."""
    lines = {}
    for name in {**was, **now}:
        start, end = _level(name, was, now), _level(name, now, was)
        lines[name] = (Fraction(start), Fraction(end - start))
    crossings = {(b - a) / (m - n) for (a, m), (b, n) in combinations(lines.values(), 2) if m != n}
    shares = dict.fromkeys(lines, Fraction(0))
    for first, last in pairwise(sorted({Fraction(0), Fraction(1), *(t for t in crossings if 0 < t < 1)})):
        heights = {name: start + slope * (first + last) / 2 for name, (start, slope) in lines.items()}
        if heights:
            winner = max(heights, key=heights.__getitem__)
            shares[winner] += lines[winner][1] * (last - first)
    return {name: Decimal(share.numerator) / share.denominator for name, share in shares.items()}


def _level(name: str, side: Mapping[str, Decimal], other: Mapping[str, Decimal]) -> Decimal:
    """A term that takes no part on one side stands no higher there than the maximum."""
    if name in side:
        return side[name]
    return min(other[name], max(side.values())) if side else ZERO


def _cause(old: Figure | None, new: Figure | None, path: tuple[str, ...], effect: Decimal) -> Cause:
    why, was, now = list(input_changes(old, new)), parts_of(old), parts_of(new)
    if old and new and old.formula != new.formula:
        why.insert(0, f"formula: {old.formula or 'none'} → {new.formula or 'none'}")
    for name in now | was:
        if path[-1] == "DALE" and name != "DFAF":  # each participant's invoices
            why += input_changes(was.get(name), now.get(name))
        elif path[-1] in _TOLD_BY_PARTS and value_of(was.get(name)) != value_of(now.get(name)):
            why.append(f"{name}: {value_of(was.get(name))} → {value_of(now.get(name))}")
    return Cause(path, value_of(old) if old else None, value_of(new) if new else None, tuple(why), effect)
