"""Settlement points and flowgates, which are created as files name them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.db import transaction

from settlements.markets.models import Market, Point
from settlements.markets.services import lock
from settlements.store import insert_all
from settlements.store.binary import binary_rows

POINT, FLOWGATE = Point.Kind.POINT.value, Point.Kind.FLOWGATE.value
METER = Point.Kind.METER.value
_OF_KIND = "FROM crr_point WHERE market_id = %(market)s AND kind = %(kind)s"


@dataclass(frozen=True)
class Points:
    """A market's points, or its flowgates, in order of their numbers."""

    codes: list[str]
    ids: list[int]

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {code: number for number, code in enumerate(self.codes)}

    def __len__(self) -> int:
        return len(self.codes)


def load_points(market: Market, kind: str = POINT) -> Points:
    columns = "array_agg(code ORDER BY number), array_agg(id ORDER BY number)"
    [(codes, ids)] = binary_rows(f"SELECT {columns} {_OF_KIND}", {"market": market.pk, "kind": kind})
    return Points(codes or [], ids or [])


def count_points(market: Market, kind: str = POINT) -> int:
    [(count,)] = binary_rows(f"SELECT count(*) {_OF_KIND}", {"market": market.pk, "kind": kind})
    return count


@transaction.atomic
def ensure_points(market: Market, codes: Iterable[str], kind: str = POINT) -> tuple[Points, int]:
    """All the market's points of this kind, and how many of `codes` had to be created."""
    lock(market)
    known = load_points(market, kind)
    missing = sorted(set(codes) - set(known.codes))
    new = [Point(market=market, kind=kind, code=code, number=n) for n, code in enumerate(missing, len(known))]
    insert_all(new)
    return Points(known.codes + missing, known.ids + [point.pk for point in new]), len(new)
