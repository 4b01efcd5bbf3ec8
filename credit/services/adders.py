"""Path adders: those that the operator posts, and ours beside them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from django.db import transaction

from credit.models import PostedAdder
from credit.rules.adders import path_adders
from credit.rules.book import BLOCKS, FGR, distinct
from credit.services.prices import load_samples
from crr.services import ensure_points, load_crrs, load_points
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import rulebook_for
from settlements.store import copy_rows, update_all


class Path(NamedTuple):
    target_date: date
    source: str
    sink: str
    block: str


@transaction.atomic
def record_adders(market: Market, adders: Mapping[tuple[Path, date], Decimal]) -> tuple[int, int, int]:
    """Store adders by path and delivery month. Counts the new, the corrected, and the points created."""
    points, created = ensure_points(market, {code for path, _ in adders for code in (path.source, path.sink)})
    ids, key = (
        dict(zip(points.codes, points.ids, strict=True)),
        ("target_date", "source", "sink", "block", "month"),
    )
    stored = market.posted_adders.filter(target_date__in={path.target_date for path, _ in adders})
    held = {row[2:]: row[:2] for row in stored.values_list("pk", "adder", *key)}
    new, corrected = [], []
    for (path, month), adder in adders.items():
        row = (path.target_date, ids[path.source], ids[path.sink], path.block, month)
        if row not in held:
            new.append((market.pk, *row, adder))
        elif held[row][1] != adder:
            corrected.append(PostedAdder(pk=held[row][0], adder=adder))
    copy_rows(PostedAdder, ["market", *key, "adder"], new)
    update_all(corrected, ["adder"])
    return len(new), len(corrected), created


@dataclass(frozen=True)
class ComputedAdders:
    """Without enough history there is only `coverage`."""

    coverage: float
    adder: float | None = None
    window: tuple[date, date] | None = None  # the first and last day of the sample nearest the percentile


def compute_adders(market: Market, paths: Sequence[Path]) -> dict[Path, ComputedAdders]:
    """Each path's adder at its own target date, from prices alone."""
    by_date = defaultdict(list)
    for path in dict.fromkeys(paths):
        by_date[path.target_date].append(path)
    numbers = load_points(market).numbers
    unknown, found = len(numbers), {}  # a last column, with no prices, for points that are not on file
    for target, own in sorted(by_date.items()):
        samples = load_samples(market, target, unknown + 1, rulebook_for(market, target))
        rows = [
            (numbers.get(p.source, unknown), numbers.get(p.sink, unknown), BLOCKS.index(p.block)) for p in own
        ]
        adders = path_adders(samples, *np.array(rows).T)
        columns = (adders.adder.tolist(), adders.set_on.tolist(), adders.coverage.tolist())
        for path, (source, sink, block), adder, set_on, coverage in zip(own, rows, *columns, strict=True):
            found[path] = ComputedAdders(coverage)
            if set_on:
                window = samples[block].window_of(source, sink, set_on)
                found[path] = ComputedAdders(coverage, adder, (min(window), max(window)))
    return found


def paths_in_use(
    market: Market, day: date, party: CounterParty | None = None
) -> Iterator[tuple[Path, Decimal | None]]:
    """The paths held on `day` and those of the newest posting up to it, each with its newest posted adder."""
    postings = market.posted_adders.filter(target_date__lte=day)
    key = ("source__code", "sink__code", "block")
    newest = (
        postings.order_by(*key, "-target_date", "adder")
        .distinct(*key)
        .values_list(*key, "target_date", "adder")
    )
    posted = {row[:3]: row[3:] for row in newest}
    latest = max((target for target, _ in posted.values()), default=None)
    owners = party.participants.values_list("pk", flat=True) if party else None
    crrs, codes = load_crrs(market, day, first=day + ONE_DAY, owners=owners), load_points(market).codes
    crrs = crrs[crrs.hedge != FGR]
    columns = distinct(crrs.source, crrs.sink, crrs.block)[0]
    held = {(codes[source], codes[sink], BLOCKS[block]) for source, sink, block in zip(*columns, strict=True)}
    for path in sorted(held | {path for path, (target, _) in posted.items() if target == latest}):
        yield Path(day, *path), posted[path][1] if path in posted else None


# The first release's name.
Computed = ComputedAdders
