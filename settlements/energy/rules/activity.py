"""The MWh that uplift is shared by, from one day's determinants."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from settlements.energy.rules.catalog import CATALOG, MW, RESERVES
from settlements.energy.rules.series import Series
from settlements.markets.rules.arrays import MICROS, IntArray

UNITS = 4 * MICROS  # in a MWh, so that a quarter-hour's MW stay whole
_SITE_METERS = ("MEB", "MEBC")
_BY_RESOURCE = {f"PC{x}R": f"PC{x}" for x in RESERVES}
CATEGORY_OF = {
    **dict.fromkeys(("RTMG", "RTMGSOGZ", *_SITE_METERS), "generation"),
    "RTAML": "load",
    "RTQQES": "trade_sales",
    "RTQQEP": "trade_purchases",
    "DAES": "dam_sales",
    "DAEP": "dam_purchases",
    **dict.fromkeys(("RTOBL", "RTOBLLO"), "ptp_obligations"),
    **{name: "dam_ancillary" for x in RESERVES for name in (f"PC{x}", f"PC{x}R", f"DA{x}OAWD")},
}


def day_activity(given: Mapping[str, Series]) -> Counter[tuple[int, str]]:
    """In UNITS, by participant id and category."""
    totals: Counter[tuple[int, str]] = Counter()
    for name in given.keys() & CATEGORY_OF.keys() - set(_SITE_METERS):
        series, definition = given[name], CATALOG[name]
        weight = 1 if definition.unit == MW and not definition.hourly else 4
        values = series.values
        if whole := given.get(_BY_RESOURCE.get(name, "")):  # they count only in an hour with no PCx
            stated = [whole.values[whole.participant == who].any(axis=0) for who in series.participant]
            values = np.where(stated, 0, values)
        for owner, micros in zip(series.participant.tolist(), values.sum(axis=1).tolist(), strict=True):
            totals[owner, CATEGORY_OF[name]] += micros * weight
    for owner, micros in _site_output(given):
        totals[owner, "generation"] += micros * 4
    return totals


def _site_output(given: Mapping[str, Series]) -> Iterator[tuple[int, int]]:
    """A site generates only in the intervals in which its meters net above zero. Its draw is in RTAML."""
    sites: dict[tuple[int, str], list[IntArray]] = defaultdict(list)
    for series in (given[name] for name in _SITE_METERS if name in given):
        for owner, site, values in zip(series.participant.tolist(), series.site, series.values, strict=True):
            sites[owner, site].append(values)
    for (owner, _), meters in sites.items():
        yield owner, int(np.maximum(0, np.sum(meters, axis=0)).sum())
