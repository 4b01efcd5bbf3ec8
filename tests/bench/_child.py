"""One step of a benchmark run, in a process of its own so that its peak memory is its own."""

import cProfile
import json
import pstats
import sys
from contextlib import nullcontext, redirect_stdout
from dataclasses import asdict

import django

from config.runtime.cli import loading_without_gc


def main(task):
    with loading_without_gc():  # as the command and its workers do
        django.setup()
    from django.db import connection

    from config.runtime.schema import migrate
    from settlements.markets.models import Market
    from tests.bench import _history, harness, reference

    if "benchmark" not in task:
        if task["history"]:
            _history.build(task["size"])
        elif task["rulebook"]:
            reference.build(task["rulebook"], task["size"], task["crr_factor"])
        else:
            migrate()
        connection.cursor().execute("VACUUM ANALYZE")
        return []
    run = harness.discover()[task["benchmark"]].run
    bench = harness.Bench(Market.objects.order_by("pk").first(), task["size"], task["earlier"])
    with cProfile.Profile() if task["profile"] else nullcontext() as profile:
        run(bench)
    if profile:
        pstats.Stats(profile).sort_stats("cumulative").print_stats(70)
    return [asdict(figure) for figure in bench.figures]


if __name__ == "__main__":
    with redirect_stdout(sys.stderr):
        figures = main(json.loads(sys.argv[1]))
    print(json.dumps(figures))
