"""The parts of a day plan. Apps declare steps in their `tasks` modules, and `config.plan` orders them."""

import inspect
import json
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils.module_loading import import_string

from settlements.jobs.models import Job, StagedShard
from settlements.jobs.registry import Day, Parts, StepFunction, job
from settlements.store import has_rows

Shard = Mapping[str, Any]  # which part of a step's work to do, as JSON
Staged = Any  # what a shard has computed, as JSON; dates and Decimals may come back as text
DECLARED: dict[str, "BaseStep"] = {}


@dataclass(frozen=True, eq=False, kw_only=True)
class BaseStep:
    id: str  # stored with every close, so it never changes
    summary: str
    after: Sequence[str] = ()  # the ids of the steps whose results it needs
    only_if: Callable[[Day], bool] = lambda day: True
    # Raises Waiting if an input is missing. It is asked before a close first commits anything.
    needs: Callable[[Day], None] = lambda day: None


@dataclass(frozen=True, eq=False, kw_only=True)
class Step(BaseStep):
    """Work for the close's one writer, under the market's lock."""

    run: StepFunction

    def __call__(self, day: Day) -> Parts | None:
        return self.run(day) if self.only_if(day) else None


@dataclass(frozen=True, eq=False, kw_only=True)
class ShardedStep(BaseStep):
    """Work that workers share. How it splits depends on the books alone, never on the workers.

    `compute` reads the sealed books with no lock, and writes nothing. `post` is given the results of all
    the shards, in the order of `split`, and stores them.
    """

    job_kind: str
    split: Callable[[Day], Sequence[Shard]]
    compute: Callable[[Day, Shard], Staged]
    post: Callable[[Day, Sequence[Staged]], None]

    def __call__(self, day: Day) -> None:
        """Do all of it here and now."""
        if self.only_if(day) and (shards := self.split(day)):
            self.post(day, [self.compute(day, shard) for shard in shards])


def step(step_id: str, **options: Any) -> Callable[[StepFunction], Step]:
    """Declare a function as a step. The first line of its docstring is its summary, unless one is given."""

    def declare(run: StepFunction) -> Step:
        summary = (inspect.getdoc(run) or "").partition("\n")[0]
        declared = Step(id=step_id, run=run, **{"summary": summary, **options})
        _register(declared)
        return declared

    return declare


def sharded_step(step_id: str, **options: Any) -> ShardedStep:
    """Declare a sharded step, and the kind of job that computes its shards."""
    declared = ShardedStep(id=step_id, **options)
    _register(declared)
    job(declared.job_kind)(compute_shard)
    return declared


def compute_shard(job: Job) -> dict[str, float] | None:
    """Takes no lock: nothing changes the books while they are sealed."""
    began, market, args = time.perf_counter(), job.market, job.args
    record = market.day_closes.filter(date=args["date"], seals=args.get("seal", -1), closed=None).first()
    if record is None or not market.sealed:
        return None  # the close has started over, and hands out its shards afresh
    step, day = DECLARED[args["step"]], Day(market, record.date)
    assert isinstance(step, ShardedStep)
    result = json.dumps(step.compute(day, args["shard"]), cls=DjangoJSONEncoder)
    seconds = round(time.perf_counter() - began, 4)
    key = {"close": record, "seal": args["seal"], "step": step.id, "number": args["number"]}
    StagedShard.objects.update_or_create(
        **key, defaults={"result": result, "settings": day.rules.used, "seconds": seconds}
    )
    return {"seconds": seconds}


def _register(declared: BaseStep) -> None:
    if DECLARED.setdefault(declared.id, declared) is not declared:
        raise ImproperlyConfigured(f"Two steps have the id {declared.id}.")


def market_has(model: type[models.Model]) -> Callable[[Day], bool]:
    """For `only_if`: most markets have no auction and no default, and pass such steps with one query."""
    return lambda day: has_rows(model, day.market)


AnyStep = Step | ShardedStep
Stage = Sequence[AnyStep]  # one step, or sharded steps that are computed side by side


@dataclass(frozen=True)
class Phase:
    """Its `steps` in turn, then its `parallel` steps side by side, and `then` the rest in turn."""

    name: str
    steps: Sequence[AnyStep] = ()
    parallel: Sequence[ShardedStep] = ()
    then: Sequence[AnyStep] = ()

    @property
    def stages(self) -> list[Stage]:
        stages: list[Stage] = [*([one] for one in self.steps), self.parallel, *([one] for one in self.then)]
        return [stage for stage in stages if stage]


@dataclass(frozen=True)
class DayPlan:
    closing: Sequence[Phase]
    opening: Sequence[Step] = ()  # taken on the next day, as soon as the date has advanced
    # What a close records about its inputs when it seals the books, by name.
    versions: Mapping[str, Callable[[Day], Any]] = field(default_factory=dict)

    @property
    def stages(self) -> list[Stage]:
        return [stage for phase in self.closing for stage in phase.stages]


def plan_faults(plan: DayPlan, declared: Mapping[str, BaseStep]) -> Iterator[str]:
    """A sentence for each step that is missing from the plan, repeated in it or out of order."""
    stages = [*plan.stages, *([one] for one in plan.opening)]
    planned = Counter(one.id for stage in stages for one in stage)
    for step_id in declared:
        if step_id not in planned:
            yield f"The step {step_id} is missing from the day plan."
    for step_id, count in planned.items():
        if count > 1:
            yield f"The step {step_id} is in the day plan {count} times."
    earlier: set[str] = set()
    for stage in stages:
        for one in stage:
            for needed in one.after:
                if needed not in earlier:
                    yield f"The step {one.id} must come after {needed}."
        earlier.update(one.id for one in stage)


def configured_plan() -> DayPlan:
    plan: DayPlan = import_string(settings.DAY_PLAN)
    return plan


def checked_plan() -> DayPlan:
    """No day closes by a faulty plan, even where Django's system checks were not run."""
    plan = configured_plan()
    if faults := list(plan_faults(plan, DECLARED)):
        raise ImproperlyConfigured(" ".join(faults))
    return plan
