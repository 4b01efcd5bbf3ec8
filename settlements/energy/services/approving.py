"""Determinants that change what has been billed need a second person, as a statement's new version does."""

import hashlib
from collections.abc import Mapping

import numpy as np

from settlements.energy.models import DeterminantBatch
from settlements.energy.rules.catalog import CATALOG, DAM, RTM
from settlements.energy.rules.findings import period_label, place_label
from settlements.energy.rules.series import Series
from settlements.kernel.approvals import needs_approval
from settlements.markets.models import MarketTotal
from settlements.markets.rules.arrays import IntArray, price_of
from settlements.markets.services.points import load_points

MOST_LISTED = 10
_SCHEDULED = MarketTotal.Run.values[:-1]


def ask_if_billed(batch: DeterminantBatch, changes: Mapping[str, tuple[Series, IntArray]]) -> None:
    """`changes` has, by name, the values that differ from those in force, and the latter."""
    changes = {name: change for name, change in changes.items() if change[0].given.any()}
    streams = {RTM, DAM} if any(CATALOG[name].stream == DAM for name in changes) else {RTM}
    billed = batch.market.statements.filter(operating_day=batch.day, stream__in=streams, withdrawn=None)
    if batch.run in _SCHEDULED:
        # The DAM has no later run, so a new award changes its statement whichever run brings it.
        billed = billed.filter(run__in=_SCHEDULED[_SCHEDULED.index(batch.run) :]) | billed.filter(stream=DAM)
    if not changes or not billed.exclude(item=None).exists():
        return
    codes, points = dict(batch.market.participants.values_list("pk", "code")), load_points(batch.market).codes
    digest, count, listed = hashlib.sha256(), 0, list[str]()
    for name, (new, old) in sorted(changes.items()):
        keys, count = new.keys(), count + int(new.given.sum())
        digest.update(
            repr((name, keys)).encode() + np.stack([new.given, new.values, old * new.given]).tobytes()
        )
        for row, period in np.argwhere(new.given)[: MOST_LISTED - len(listed)].tolist():
            was, now = (f"{price_of(values[row, period]).normalize():f}" for values in (old, new.values))
            listed.append(
                f"{name} of {codes[keys[row][0]]}{place_label(keys[row], points)}, "
                f"{period_label(batch.day, period, CATALOG[name].per_hour)}, from {was} to {now}"
            )
    rest = f"; and {count - len(listed):,} more" if count > len(listed) else ""
    needs_approval(
        f"Change determinants of {batch.day}, which has been billed, in version {batch.version} of the "
        f"{batch.get_run_display().lower()} run: {'; '.join(listed)}{rest}. {batch.origin}",
        "energy.change_determinants",
        day=batch.day,
        run=batch.run,
        version=batch.version,
        digest=digest.hexdigest(),
    )
