"""What determinants, prices and futures say of one Counter-Party, for the terms of today's rules."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO

# A day's sums for MCE, in dollars. No setting enters them, so that they can be kept.
LOAD, GENERATION = "L × RTSPP", "G × RTSPP"
SOLD, BOUGHT = "net trades sold × RTSPP", "net trades bought × RTSPP"
DART, DART_RESERVES = "DARTNET", "DARTASONET"  # both as day-ahead less real-time


@dataclass(frozen=True)
class QseDay:
    """One QSE's operating day. Each `gaps` says what stood in for a missing input."""

    code: str
    day: date
    sums: Mapping[str, Decimal] = field(default_factory=dict)
    rtl: Mapping[str, Decimal] = field(default_factory=dict)  # by charge type
    dal: Mapping[str, Decimal] = field(default_factory=dict)
    estimate: Mapping[str, str] = field(default_factory=dict)  # how its load was estimated, if it was
    files: Sequence[str] = ()
    mce_gaps: Sequence[str] = ()
    rtl_gaps: Sequence[str] = ()
    dal_gaps: Sequence[str] = ()


@dataclass
class Computed:
    """All of it is empty in a market that has no determinants, futures or declared volumes."""

    days: dict[date, list[QseDay]] = field(default_factory=dict)
    mce_days: Sequence[date] = ()
    on_file: frozenset[date] = frozenset()  # the days with anyone's determinants
    unsettled: frozenset[date] = frozenset()  # the days whose Initial statements these books may yet issue
    unstated_dam: list[QseDay] = field(default_factory=list)
    make_whole: Decimal = ZERO  # within the unbilled DAM statements
    factors: Mapping[str, Mapping[date, Figure]] = field(default_factory=dict)  # RFAF and DFAF
    rtaep: Figure | None = None
    card: Figure | None = None

    @cached_property
    def has_load(self) -> bool:
        return any(LOAD in one.sums or one.estimate for own in self.days.values() for one in own)


MISSING_INPUT = "Missing input: "


def gaps_note(gaps: Iterable[str]) -> str:
    """A figure's note where it fell back on something. The `credit` report counts these."""
    return MISSING_INPUT + text if (text := " ".join(dict.fromkeys(gaps))) else ""


def count_gaps(*figures: Figure) -> int:
    return len({one.note for figure in figures for one in figure.walk() if MISSING_INPUT in one.note})


def sources(own: Iterable[QseDay]) -> dict[str, str]:
    """The files whose rows a figure rests on. The `determinants` report lists those rows."""
    return {f"determinants of {one.code}": ", ".join(one.files) for one in own if one.files}
