import threading
from typing import Any

from celery import signals

from settlements.jobs.models import Job
from settlements.jobs.plan import step
from settlements.jobs.registry import BACKGROUND
from settlements.jobs.services import Day, RetrySchedule, job
from settlements.kernel.months import ONE_DAY
from settlements.notices import feed, services, subscriptions
from settlements.notices.models import Notice
from settlements.notices.sender import Sender

MAIL_RETRIES = RetrySchedule((5, 60, 600, 3600))


@job(services.SEND, queue=BACKGROUND, time_limit=300, retries=MAIL_RETRIES)
def send_notice(job: Job) -> dict[str, str]:
    notice = Notice.objects.select_related("market", "counter_party").get(pk=int(job.key))
    services.send(notice)
    return {"to": notice.address, "subject": notice.subject}


@job(subscriptions.MAIL, queue=BACKGROUND, time_limit=300, retries=MAIL_RETRIES)
def mail_events(job: Job) -> dict[str, int]:
    return {"events": subscriptions.mail_events(job.args["user"], job.args["events"])}


@step("announce_close")
def announce_close(day: Day) -> None:
    """Write the event that the day before has closed."""
    feed.announce_close(day.market, day.date - ONE_DAY)


@signals.beat_init.connect
def start_sender(**kwargs: Any) -> None:
    threading.Thread(target=Sender().run_forever, name="events", daemon=True).start()
