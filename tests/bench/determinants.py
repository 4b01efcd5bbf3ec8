"""Importing, storing and loading a day of determinants."""

from settlements.energy.services.determinants import load_determinants
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.store import fetch
from tests.bench._energy_day import DAY, Shape, determinant_frame, open_market, put_prices
from tests.bench.harness import benchmark

TABLES = ("energy_determinant", "energy_determinantbatch", "crr_priceday")


def _import(bench, size, code, target=None):
    market, frame = open_market(size, code), determinant_frame(Shape.of(size), DAY)
    file = SourceFile("day.csv", frame.write_csv(float_precision=4).encode())
    with bench.timed(f"Import {frame.height:,} rows of determinants", target) as timing:
        log = run_import(market, "determinants", [file])
    assert (log.counts, log.warnings) == ({"values recorded": frame.height}, [])
    return market, frame.height, timing.seconds


def _on_disk():
    query = "SELECT sum(pg_total_relation_size(name)) FROM unnest(%(tables)s::text[]) name"
    return int(fetch(query, tables=list(TABLES))[0][0])


@benchmark("determinants", reference=None)
def determinants(bench):
    """A day the size of ERCOT's from a long CSV file, the disk that a year takes, and ten times the rows."""
    before = _on_disk()
    market, rows, seconds = _import(bench, bench.size, "DAY", target=5)
    put_prices(market, Shape.of(bench.size), DAY)
    bench.figure("A year of such determinants and prices on disk", (_on_disk() - before) * 365 / 1e9, "GB")
    with bench.timed("Load the day's determinants"):
        loaded = load_determinants(market, DAY)
    assert sum(series.given.sum() for series in loaded.values()) == rows
    *_, longer = _import(bench, 10 * bench.size, "TEN")
    bench.figure(
        "Ten times the determinants, against the day's import", longer / seconds, "times", at_most=11
    )
