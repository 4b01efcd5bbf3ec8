from typing import TYPE_CHECKING

from credit.forecast.services import requests
from settlements.jobs.models import Job
from settlements.jobs.plan import step
from settlements.jobs.registry import ANALYSIS
from settlements.jobs.services import job
from settlements.jobs.services.days import may_close
from settlements.kernel.errors import UserError

if TYPE_CHECKING:
    from credit.forecast.services.running import Outlook

refresh_forecast = step("refresh_forecast", summary="Queue the forecast's base case, for a worker to make.")(
    requests.queue_refresh
)


def _work_out(job: Job) -> "Outlook | UserError":
    return requests.work_out(job.market.forecasts.get(pk=int(job.key)))


@job(requests.RUN, ANALYSIS, prepare=_work_out)
def forecast(job: Job, outlook: "Outlook | UserError") -> dict[str, int]:
    requests.keep(job.market.forecasts.get(pk=int(job.key)), outlook)
    return {"forecast": int(job.key)}


def _base_case(job: Job) -> "Outlook | None":
    """If more days are closing, the last of them asks again."""
    return None if may_close(job.market) else requests.base_case(job.market)


@job(requests.REFRESH_BASE, ANALYSIS, prepare=_base_case, awaited=False)
def refresh(job: Job, outlook: "Outlook | None") -> dict[str, int | None]:
    kept = requests.keep_base_case(job.market, outlook) if outlook else None
    return {"forecast": kept.pk if kept else None}
