"""CRRs and prices for tests, written as a person would: codes, dates, MW and dollars."""

import io
import zipfile
from collections import Counter
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

from crr import services
from crr.rules.arrays import MICROS, NONE, TENTHS
from crr.rules.blocks import BLOCKS, day_number, hour_endings
from crr.rules.book import HEDGES, Crrs
from crr.rules.prices import INTERVALS, MISSING, Grid
from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.markets.services import ensure_participants

SHARED = Path(__file__).resolve().parents[3] / "shared"


def real_files(pattern):
    found = sorted(SHARED.glob(pattern))
    if not found:
        pytest.skip(f"ERCOT's files are not at ../shared/{pattern}")
    return found


def micros(price):
    return MISSING if price is None else int(Decimal(str(price)) * MICROS)


def crr(market, owner, start, end, source="A", sink="B", hedge="OBL", block="PeakWD", mw=1, price=0):
    """One CRR as columns, not yet on file. For a flowgate right, `source` names the flowgate."""
    holder = ensure_participants(market, [owner], "CRRAH")[0][owner]
    if hedge == "FGR":
        path = {"flowgate": services.ensure_points(market, [source], "flowgate")[0].numbers[source]}
    else:
        numbers = services.ensure_points(market, [source, sink])[0].numbers
        path = {"source": numbers[source], "sink": numbers[sink], "flowgate": NONE}
    return Crrs.of(
        owner=holder.pk,
        hedge=HEDGES.index(hedge),
        block=BLOCKS.index(block),
        start=day_number(start),
        end=day_number(end),
        tenths=int(Decimal(str(mw)) * TENTHS),
        micros=micros(price),
        **path,
    )


def hold(market, *args, **terms):
    """Put one CRR on file, and return its id."""
    entries = services.NewCrrs(crr(market, *args, **terms))
    return int(services.record_crrs(market, "holdings", entries)[1][0])


def set_prices(market, day, kind="dam", **prices):
    """set_prices(market, day, A=20, B=[...]): one price all day, or one a period with None for a gap."""
    numbers = services.ensure_points(market, prices, "flowgate" if kind == "flowgate" else "point")[0].numbers
    periods = len(hour_endings(day)) * (INTERVALS if kind == "real_time" else 1)
    codes = sorted(prices, key=numbers.get)
    series = [prices[code] if isinstance(prices[code], list) else [prices[code]] * periods for code in codes]
    values = np.array([[micros(price) for price in one] for one in series], np.int64).T
    return services.record_prices(market, kind, {day: Grid(np.array([numbers[c] for c in codes]), values)})


def load(market, kind, *lines, name="made-up.csv", **options):
    """Import a file made of these lines, and return the log."""
    return run_import(market, kind, [SourceFile(name, "\n".join(lines).encode())], options=options)


def rows_of(market, report, date=None, **params):
    return build(report, market, date=date, params=params).records()


def zipped(name, files):
    """A download: `files` maps each member's name to its lines."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for member, lines in files.items():
            archive.writestr(member, "\n".join(lines))
    return SourceFile(name, content.getvalue())


def amounts(market):
    """What each holder's CRRs came to, over all the days settled."""
    owed = Counter()
    for row in rows_of(market, "crr-settlement"):
        owed[row["participant"]] += row["amount"]
    return dict(owed)
