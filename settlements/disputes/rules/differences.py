"""Setting one statement's amounts against another's. All are in cents, for the day or by period."""

import re
from collections.abc import Iterator, Mapping, Sequence

Lines = Mapping[str, Sequence[int]]
TOTAL, CRR = "", "CRR"  # of a side that is not itemised: the whole statement, and all its CRRs
_CRR_TYPE = re.compile(r"(DA|NDRT)(OBL|OPT|FGR)R?AMT")


def our_name(code: str) -> str:
    """ERCOT names what it bills, and a participant's sum, after the charge type."""
    if split := re.fullmatch(r"((?:DA|NDRT)OBLR?)C[RH](?:BILLAMT|AMT)?OTOT", code):  # credits and charges
        return f"{split[1]}AMT"
    return re.sub(r"(BILL)?AMT(QSETOT|OTOT)?$", "AMT", code)


def is_crr(name: str) -> bool:
    return name == CRR or bool(_CRR_TYPE.fullmatch(name))


def coarser(cents: Sequence[int], count: int) -> list[int]:
    step = len(cents) // count
    return [sum(cents[n : n + step]) for n in range(0, len(cents), step)]


def aligned(theirs: Lines, ours: Lines) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
    """Both under our names. What one side gives only as a sum is added up on the other too."""
    given = {name.upper() for name in (*theirs, *ours)}

    def merged(lines: Lines) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for code, cents in lines.items():
            name = TOTAL if TOTAL in given else our_name(code.upper())
            name = CRR if CRR in given and is_crr(name) else name
            found[name] = [a + b for _, a, b in side_by_side(found.get(name, ()), cents)]
        return found

    return merged(theirs), merged(ours)


def side_by_side(a: Sequence[int], b: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Each period's place and both amounts, as finely as both give them. An empty side counts as 0."""
    count = min(len(side) for side in (a, b) if side)
    first, second = (coarser(side or [0] * count, count) for side in (a, b))
    return zip(range(count), first, second, strict=True)
