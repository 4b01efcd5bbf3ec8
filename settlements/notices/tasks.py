from settlements.jobs.models import Job
from settlements.jobs.registry import BACKGROUND
from settlements.jobs.services import RetrySchedule, job
from settlements.notices import services
from settlements.notices.models import Notice


@job(services.SEND, queue=BACKGROUND, time_limit=300, retries=RetrySchedule((5, 60, 600, 3600)))
def send_notice(job: Job) -> dict[str, str]:
    notice = Notice.objects.select_related("market", "counter_party").get(pk=int(job.key))
    services.send(notice)
    return {"to": notice.address, "subject": notice.subject}
