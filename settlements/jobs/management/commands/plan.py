from collections.abc import Iterator
from typing import Any

from django.core.management.base import BaseCommand

from settlements.jobs.plan import DayPlan, ShardedStep, checked_plan

SHARDED = " (in shards)"


class Command(BaseCommand):
    help = "List the phases and steps of a day's close, in order."
    requires_system_checks: list[str] = []

    def needs(self, options: dict[str, Any]) -> str:
        return "nothing"

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write("\n".join(_lines(checked_plan())))


def _lines(plan: DayPlan) -> Iterator[str]:
    phases = [(phase.name, [step for stage in phase.stages for step in stage]) for phase in plan.closing]
    phases.append(("open the next day", list(plan.opening)))
    width = max(len(step.id) for _, steps in phases for step in steps)
    for name, steps in phases:
        yield name
        for step in steps:
            yield f"  {step.id:{width}}  {step.summary}{SHARDED if isinstance(step, ShardedStep) else ''}"
