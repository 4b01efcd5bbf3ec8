"""DAM screening: single submissions through Django's whole request cycle, and a large file."""

from datetime import timedelta

import numpy as np
from django.conf import settings
from django.db import connection

from credit.screening.checks import limits_used_agree_with_submissions
from credit.screening.rules.bids import KINDS
from settlements.files.services.loading import run_import
from settlements.files.sources import SourceFile
from settlements.markets.rules.prices import Grid
from settlements.markets.rules.reserves import SERVICES
from settlements.markets.services.points import load_points
from settlements.markets.services.prices import periods_of, record_prices
from tests.bench.harness import benchmark, stopwatch
from tests.bench.reference import LARGEST
from tests.support.access import Api

IN_BULK, SINGLY = 100_000, 200
COLUMNS = ("reference", "participant", "operating_day", "hour_ending", "kind", "mw", "price")
COLUMNS += ("point", "sink", "service")
MIX = dict(zip(KINDS, (0.25, 0.15, 0.1, 0.03, 0.4, 0.03, 0.02, 0.01, 0.01), strict=True))


def add_prices(market, points, rng):
    """The reference market has only DAM energy prices."""
    days = [market.business_date - timedelta(n) for n in range(30)]
    for kind, count in (("real_time", points), ("dam_as", len(SERVICES)), ("rt_as", len(SERVICES))):
        cents = {day: rng.integers(500, 6000, (periods_of(kind, day), count)) for day in days}
        record_prices(market, kind, {day: Grid(np.arange(count), own * 10_000) for day, own in cents.items()})


def made_up(prefix, count, qses, points, day, rng):
    for n, kind in enumerate(rng.choice(list(MIX), count, p=list(MIX.values())).tolist()):
        source, sink, qse, hour, mw, cents = rng.integers(10**6, size=6).tolist()
        places = {"point": points[source % len(points)], "service": SERVICES[n % len(SERVICES)]}
        places["sink"] = points[(source + 1 + sink % (len(points) - 1)) % len(points)]
        values = (f"{prefix}{n}", qses[qse % len(qses)], day, hour % 24 + 1, kind, (mw % 500 + 1) / 10)
        terms = dict(zip(COLUMNS, (*values, cents % 9000 / 100), strict=False))
        yield terms | {name: places[name] for name in KINDS[kind].needs}


def priced_file(market, count, rng):
    """Submissions of all QSEs for the next day, with the prices that screening needs put on file."""
    points, day = load_points(market).codes, market.business_date + timedelta(1)
    add_prices(market, len(points), rng)
    qses = market.participants.filter(role="QSE").values_list("code", flat=True)
    bids = made_up("B", count, list(qses), points, day, rng)
    lines = [",".join(COLUMNS), *(",".join(str(one.get(name, "")) for name in COLUMNS) for one in bids)]
    return SourceFile("bids.csv", "\n".join(lines).encode())


@benchmark("screening")
def screening(bench):
    """A file of every kind for all QSEs, and then single submissions by the largest holder of CRRs."""
    settings.ALLOWED_HOSTS = ["testserver"]
    market, rng = bench.market, np.random.default_rng(17)
    points, day = load_points(market).codes, market.business_date + timedelta(1)
    qses = market.participants.filter(role="QSE").values_list("code", flat=True)
    file = priced_file(market, IN_BULK, rng)
    with bench.timed(f"Screen and store {IN_BULK:,} DAM submissions", target=10):
        log = run_import(market, "dam-submissions", [file])
    assert sum(log.counts.values()) == IN_BULK and log.counts["accepted"]
    connection.cursor().execute("ANALYZE screening_submission")  # as autovacuum would have by then
    largest = market.counter_parties.get(code=LARGEST)
    api, times = Api("participant", largest), []
    for terms in made_up("S", SINGLY, list(qses.filter(counter_party=largest)), points, day, rng):
        with stopwatch() as timing:
            response = api.post("dam-submissions", **terms)
        assert response.status_code == 201, response.content
        times.append((timing.seconds * 1000, timing.cpu * 1000))
    elapsed, cpu = np.percentile(times, 95, axis=0)
    bench.figure("One DAM submission over the API, 95th percentile", elapsed, "ms", at_most=50)
    bench.figure("  of which CPU in the web process", cpu, "ms")
    assert list(limits_used_agree_with_submissions(market)) == []
