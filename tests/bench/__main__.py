"""Run the benchmarks, and print each figure beside its target. Exits non-zero if a target is missed."""

import argparse
import json
import os
import platform
import subprocess
import sys
import time

import django
import psutil

from tests.bench._databases import ROOT, schema_mark, server
from tests.bench.harness import Figure, discover
from tests.support.processes import temporary_home

SCALE = 10


def options():
    parser = argparse.ArgumentParser(prog="python -m tests.bench", description=__doc__)
    parser.add_argument("names", nargs="*", help="benchmarks, or the beginnings of their names; default: all")
    parser.add_argument("--scale", action="store_true", help="also those on ten times the CRRs")
    parser.add_argument(
        "--size", type=float, default=1, help="a fraction of the reference market, for a trial"
    )
    parser.add_argument("--keep", action="store_true", help="keep the market on the server of DATABASE_URL")
    parser.add_argument("--profile", action="store_true", help="show where the time went")
    parser.add_argument("--list", action="store_true", help="list the benchmarks")
    chosen = parser.parse_args()
    if not 0 < chosen.size <= 1:
        parser.error("--size is above 0 and at most 1")
    return chosen


def select(benchmarks, chosen):
    for name in chosen.names:
        if not any(known.startswith(name) for known in benchmarks):
            sys.exit(f"There is no benchmark {name!r}. There are: {', '.join(benchmarks)}.")
    wanted = tuple(chosen.names or [""])
    return [
        each
        for each in sorted(benchmarks.values(), key=lambda each: each.scale)
        if each.name in wanted or (chosen.scale if each.scale else each.name.startswith(wanted))
    ]


class Run:
    def __init__(self, databases, home, chosen):
        self.databases, self.home, self.chosen = databases, home, chosen
        self.mark = schema_mark()
        self.values = {}

    def child(self, database, **task):
        """The figures that it gave, or None if it failed."""
        env = os.environ | {
            "DATABASE_URL": self.databases.url_of(database),
            "GRIDSETTLE_HOME": str(self.home),
        }
        env.pop("REDIS_URL", None)
        command = [sys.executable, "-m", "tests.bench._child", json.dumps(task | {"size": self.chosen.size})]
        done = subprocess.run(command, env=env, cwd=ROOT, stdout=subprocess.PIPE)
        return None if done.returncode else [Figure(**figure) for figure in json.loads(done.stdout)]

    def template(self, rulebook, crr_factor=1, history=False):
        """The name of a database that holds this market, which is built if need be."""
        what = f"{rulebook}_{self.chosen.size:g}x{crr_factor}" if rulebook else "empty"
        what += "_90" if history else ""
        if (name := f"{what}_{self.mark}") not in self.databases.names():
            start = self.template(rulebook if history else None, crr_factor) if rulebook else None
            self.databases.create("draft", start)
            print(f"Building {what}...", end=" ", file=sys.stderr, flush=True)
            began = time.perf_counter()
            if self.child("draft", rulebook=rulebook, crr_factor=crr_factor, history=history) is None:
                sys.exit("The reference market could not be built.")
            print(f"{time.perf_counter() - began:.0f} s", file=sys.stderr)
            self.databases.rename("draft", name)
        return name

    def measure(self, each):
        """Says whether it ran and met its targets."""
        self.databases.create("run", self.template(each.reference, SCALE if each.scale else 1, each.history))
        figures = self.child("run", benchmark=each.name, earlier=self.values, profile=self.chosen.profile)
        print(f"\n{each.name}: {'FAILED' if figures is None else each.help}")
        for figure in figures or ():
            self.values[figure.name] = figure.value
            print(line(figure), flush=True)
        return figures is not None and not any(figure.missed for figure in figures)

    def tidy(self):
        for name in self.databases.names():
            if not (self.chosen.keep and name.endswith(self.mark)):
                self.databases.drop(name)


def line(figure):
    value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
    cost = f"CPU {figure.cpu:.2f} s, peak {figure.peak_mb:,.0f} MB" if figure.cpu is not None else ""
    verdict = "MISSED" if figure.missed else "met" if figure.target else ""
    return f"  {figure.name:<62} {value:>8} {figure.unit:<7} {figure.target:<14} {verdict:<7} {cost}".rstrip()


def main():
    chosen = options()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    benchmarks = discover()
    if chosen.list:
        for each in benchmarks.values():
            print(f"{each.name:<20} {each.help}{' (--scale)' if each.scale else ''}")
        return
    selected = select(benchmarks, chosen)
    memory = psutil.virtual_memory().total / 2**30
    print(
        f"{os.cpu_count()} cores, {memory:.0f} GB, {platform.machine()}, Python {platform.python_version()}"
    )
    if chosen.size != 1:
        print(f"A trial at {chosen.size:g} of full size. The targets are for full size.")
    with server() as databases, temporary_home() as home:
        run = Run(databases, home, chosen)
        try:
            short = [each.name for each in selected if not run.measure(each)]
        finally:
            run.tidy()
    if short:
        sys.exit(f"\nFailed, or missed a target: {', '.join(short)}")


main()
