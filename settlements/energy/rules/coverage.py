"""Whether enough meters have reported for a True-Up."""

from collections.abc import Mapping

from settlements.energy import rulebook as r
from settlements.kernel.rulebook import Rulebook


def shortfall(readers: Mapping[str, tuple[int, int]], rules: Rulebook) -> str:
    """What is lacking, given each reader's meters and how many have data. Empty if nothing is."""
    if not readers:
        return "no meter coverage is on file" if rules[r.REQUIRE_COVERAGE] else ""
    meters, received = map(sum, zip(*readers.values(), strict=True))
    if received < meters * rules[r.COVERAGE]:
        return f"only {received:,} of {meters:,} interval meters have data"
    for reader, (meters, received) in sorted(readers.items()):
        if meters >= rules[r.LARGE_READER] and received < meters * rules[r.READER_COVERAGE]:
            return f"only {received:,} of the {meters:,} interval meters of {reader} have data"
    return ""
