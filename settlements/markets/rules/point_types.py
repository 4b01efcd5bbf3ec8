"""What sort of place a settlement point is, which decides how it settles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from settlements.markets.rules.arrays import BoolArray, IntArray

SORTS = NODE, ZONE, HUB, DC_TIE = range(4)
SORT_OF = {
    **dict.fromkeys(("RN", "PCCRN", "LCCRN", "PUN"), NODE),
    "LZ": ZONE,
    **dict.fromkeys(("HU", "SH", "AH"), HUB),
    "LZ_DC": DC_TIE,
}
_PREFIXES = {"LZ_": "LZ", "HB_": "HU", "DC_": "LZ_DC"}


@dataclass(frozen=True)
class PointTypes:
    """Each is indexed by the point's number."""

    names: Sequence[str]  # ERCOT's, such as RN
    sort: IntArray  # NODE, ZONE, HUB or DC_TIE
    on_file: BoolArray  # elsewhere the type is assumed from the point's name

    @classmethod
    def of(cls, codes: Sequence[str], known: Mapping[int, str]) -> Self:
        names = [known.get(n) or _PREFIXES.get(code[:3].upper(), "RN") for n, code in enumerate(codes)]
        on_file = np.array([number in known for number in range(len(codes))], bool)
        return cls(names, np.array([SORT_OF[name] for name in names], np.int64), on_file)
