"""What no determinant may hold, however it arrives."""

import numpy as np

from settlements.energy.rules.catalog import CATALOG, FLAG, INDICES, POINT, SINK, Sign
from settlements.energy.rules.series import Series
from settlements.markets.rules.arrays import MICROS, NONE
from settlements.markets.rules.point_types import DC_TIE, NODE, ZONE

LARGEST = 10**9
# The sorts of point at which a reading has a price.
SORTS_FOR = {
    **dict.fromkeys(("RTAML", "RTAMLESRNW", "RTMGSOGZ"), ((ZONE, DC_TIE), "a load zone")),
    **dict.fromkeys(("RTMG", "MEB", "MEBC", "MEBL", "MEBR", "GSSPLITSCA"), ((NODE,), "a resource node")),
}


def fault_in(name: str, series: Series, hours: int) -> str | None:
    """The first thing that is wrong with the series, as a sentence."""
    if not (definition := CATALOG.get(name)):
        return f"There is no determinant {name}."
    if series.periods != hours * definition.per_hour:
        return f"{name} has {hours * definition.per_hour} values on this day, not {series.periods}."
    for index in INDICES:
        filled = getattr(series, index) != (NONE if index in (POINT, SINK) else "")
        if index in definition.indices and not filled.all():
            return f"{name} needs a {index}."
        if index not in (*definition.indices, *definition.optional) and filled.any():
            return f"{name} takes no {index}."
    keys, values = series.keys(), series.values[series.given]
    faults = {
        "is given twice for one participant and place": len(set(keys)) < len(keys),
        "has a tab in the name of a resource, site or bus": any("\t" in "".join(key[3:]) for key in keys),
        "cannot be negative": definition.sign is Sign.POSITIVE and (values < 0).any(),
        "cannot be positive": definition.sign is Sign.NEGATIVE and (values > 0).any(),
        "is 0 or 1": definition.unit == FLAG and not np.isin(values, (0, MICROS)).all(),
        f"cannot be beyond {LARGEST:,}": (np.abs(values) > LARGEST * MICROS).any(),
    }
    return next((f"{name} {fault}." for fault, found in faults.items() if found), None)
