"""Declaring a benchmark, and taking its figures."""

import pkgutil
import resource
import sys
import time
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path

CLASSIC = "ercot-classic"
BENCHMARKS = {}


@dataclass(frozen=True)
class Benchmark:
    name: str
    run: Callable
    reference: str | None
    scale: bool
    history: bool

    @property
    def help(self):
        return (self.run.__doc__ or "").strip().split("\n")[0]


def benchmark(name, *, reference=CLASSIC, scale=False, history=False):
    """Register `function(bench)`. It runs in a process of its own, on a database of its own.

    That is a copy of the reference market under the rulebook `reference`, or an empty one for None.
    With `scale` the market has ten times the CRRs, and the benchmark runs only when asked for.
    With `history` it has 90 closed days, and other markets beside it.
    """

    def register(run):
        BENCHMARKS[name] = Benchmark(name, run, reference, scale, history)
        return run

    return register


def discover():
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if not module.name.startswith("_"):
            import_module(f"tests.bench.{module.name}")
    return BENCHMARKS


@dataclass
class Figure:
    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    cpu: float | None = None
    peak_mb: float | None = None

    @property
    def target(self):
        if self.at_most is not None:
            return f"at most {self.at_most:,g}"
        return "" if self.at_least is None else f"at least {self.at_least:,g}"

    @property
    def missed(self):
        over = self.at_most is not None and self.value > self.at_most
        return over or (self.at_least is not None and self.value < self.at_least)


@dataclass
class Timing:
    seconds: float = 0.0
    cpu: float = 0.0  # of this process alone, without PostgreSQL's


def peak_mb():
    """The most memory that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


@contextmanager
def stopwatch():
    timing, began, cpu = Timing(), time.perf_counter(), time.process_time()
    yield timing
    timing.seconds, timing.cpu = time.perf_counter() - began, time.process_time() - cpu


@dataclass
class Bench:
    market: object  # the reference market; None on an empty database
    size: float  # 1 for a full run; scale your own data by it
    earlier: dict  # the values that the benchmarks before this one gave, by the figure's name
    figures: list = field(default_factory=list)

    @contextmanager
    def timed(self, name, target=None):
        """Time the block, against a target in seconds. What it yields has `.seconds` afterwards."""
        with stopwatch() as timing:
            yield timing
        self.figures.append(Figure(name, timing.seconds, "s", target, cpu=timing.cpu, peak_mb=peak_mb()))

    def figure(self, name, value, unit, *, at_most=None, at_least=None):
        self.figures.append(Figure(name, float(value), unit, at_most, at_least))

    def memory(self, name, at_most_mb):
        self.figure(name, peak_mb(), "MB", at_most=at_most_mb)


@contextmanager
def rolled_back():
    """For measuring the same work twice."""
    from django.db import transaction

    with transaction.atomic():
        yield
        transaction.set_rollback(True)
