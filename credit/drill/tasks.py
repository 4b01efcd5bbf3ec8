from decimal import Decimal
from typing import TYPE_CHECKING

from credit.drill.services import RUN_DRILL
from settlements.jobs.models import Job
from settlements.jobs.registry import ANALYSIS
from settlements.jobs.services import job

if TYPE_CHECKING:
    from credit.drill.services.running import Findings


def _rehearse(job: Job) -> "Findings | None":
    from credit.drill.services.running import rehearse

    return rehearse(job.market.drills.get(pk=int(job.key)))


@job(RUN_DRILL, ANALYSIS, prepare=_rehearse)
def drill(job: Job, findings: "Findings | None" = None) -> dict[str, Decimal | int | None]:
    from credit.drill.services.running import store_findings

    if findings := findings or _rehearse(job):
        store_findings(findings)
    done = job.market.drills.get(pk=int(job.key))
    return {"drill": done.pk, "loss": done.loss}
