"""Django system checks of the day plan and the wiring."""

from typing import Any

from django.core.checks import Error, register

from settlements.jobs.plan import DECLARED, configured_plan, plan_faults
from settlements.kernel.ports import PORTS


@register("gridsettle")
def check_day_plan(**_: Any) -> list[Error]:
    faults = plan_faults(configured_plan(), DECLARED)
    return [Error(fault, hint="See config/plan.py.", id="gridsettle.E001") for fault in faults]


@register("gridsettle")
def check_ports(**_: Any) -> list[Error]:
    return [
        Error(
            f"Nothing is bound to the port {port.name}.", hint="See config/wiring.py.", id="gridsettle.E002"
        )
        for port in PORTS
        if port.bound is None
    ]
