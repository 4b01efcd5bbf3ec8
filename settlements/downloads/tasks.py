from datetime import date
from typing import Any

from settlements.downloads.services.outcome import Outcome
from settlements.downloads.services.requests import FETCH, SCHEDULED, minutes_between_fetches
from settlements.jobs.models import Job
from settlements.jobs.registry import BACKGROUND
from settlements.jobs.services import Waiting, enqueue, job, report_progress
from settlements.kernel.errors import UserError
from settlements.store.snapshot import in_snapshot

DOWNLOAD_SECONDS = 120  # then the job goes to the back of its queue, so that mail and uploads get a turn


def _fetch(job: Job) -> Outcome | None:
    from settlements.downloads.services.fetching import fetch_files  # polars is slow to load

    scheduled = job.key == SCHEDULED
    if in_snapshot() or (scheduled and not minutes_between_fetches(job.market)):
        return Outcome(notes=["Nothing was fetched, as fetching is off."])
    return fetch_files(
        job.market,
        job.args.get("kinds", ()),
        date.fromisoformat(job.args["since"]) if job.args.get("since") else None,
        scheduled=scheduled,
        seconds=DOWNLOAD_SECONDS,
        say=lambda note: report_progress(0, note),
    )


@job(FETCH, queue=BACKGROUND, prepare=_fetch)
def record_fetch(job: Job, outcome: Outcome | None) -> Waiting | dict[str, Any]:
    """The fetch has committed as it went, so a job that fails here has still kept what it got."""
    if outcome is None:
        return Waiting("another fetch to end")
    if outcome.books_busy:
        return Waiting("the market's books to be free")
    if outcome.out_of_time:
        enqueue(job.market, FETCH, job.key, job.args, again=True)
    elif outcome.problems:
        raise UserError("\n".join(outcome.problems[:20]))
    return {"files": [outcome.line(kind) for kind in list(outcome.counts)], "notes": outcome.notes[:20]}
