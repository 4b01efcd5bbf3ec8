"""Prometheus metrics, read from PostgreSQL at each scrape, so every web process gives the same answer."""

from collections.abc import Iterator
from datetime import UTC, datetime, time

from django.db.models import Count, Min, Q
from django.http import HttpResponse
from django.utils import timezone
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.views import APIView

from config.runtime.monitoring.health import OK, check_health
from settlements.access.callers import caller_of
from settlements.jobs.models import Job
from settlements.jobs.registry import QUEUES
from settlements.markets.models import Market
from settlements.markets.services import today
from settlements.notices.models import Delivery, Event, Subscription, Webhook

Status = Job.Status
_OPEN = (Status.PENDING, Status.RUNNING, Status.WAITING, Status.FAILED)


def _gauge(name: str, meaning: str, labels: list[str], samples: dict[tuple[str, ...], float]) -> Metric:
    gauge = GaugeMetricFamily(f"gridsettle_{name}", meaning, labels=labels)
    for values, sample in samples.items():
        gauge.add_metric(values, sample)
    return gauge


class MetricsCollector(Collector):
    def collect(self) -> Iterator[Metric]:
        markets = list(Market.objects.all())
        yield from self.jobs(markets)
        yield from self.days(markets)
        yield from self.webhooks()
        working: dict[tuple[str, ...], float] = {
            (part,): state == OK for part, state in check_health().items()
        }
        yield _gauge("healthy", "1 if /healthz finds the part working.", ["part"], working)

    def jobs(self, markets: list[Market]) -> Iterator[Metric]:
        now, unfinished = timezone.now(), Job.objects.exclude(status=Status.DONE)
        due = unfinished.filter(status=Status.PENDING, due_at__lte=now)
        oldest = dict(due.values_list("queue").annotate(Min("due_at")))
        yield _gauge(
            "queue_age_seconds",
            "How long the oldest job that is due has waited for a worker.",
            ["queue"],
            {(queue,): (now - oldest.get(queue, now)).total_seconds() for queue in QUEUES},
        )
        counted = unfinished.values_list("market__code", "queue", "status").annotate(Count("pk"))
        counts = {(code, queue, status): count for code, queue, status, count in counted}
        keys = [
            (market.code, queue, str(status)) for market in markets for queue in QUEUES for status in _OPEN
        ]
        labels = ["market", "queue", "status"]
        yield _gauge("jobs", "Jobs that are not done.", labels, {key: counts.get(key, 0) for key in keys})
        for name, meaning, chosen in (
            ("failed", "Jobs that have failed and have no attempts left.", Q(status=Status.FAILED)),
            (
                "retrying",
                "Jobs that failed and are being tried again.",
                ~Q(status=Status.FAILED) & ~Q(error=""),
            ),
        ):
            found = dict(unfinished.filter(chosen).values_list("market").annotate(Count("pk")))
            yield _gauge(
                f"jobs_{name}", meaning, ["market"], {(m.code,): found.get(m.pk, 0) for m in markets}
            )

    def days(self, markets: list[Market]) -> Iterator[Metric]:
        yield _gauge(
            "last_closed_day_timestamp_seconds",
            "The last closed business date, as its midnight in UTC.",
            ["market"],
            {
                (market.code,): datetime.combine(market.last_closed, time(), UTC).timestamp()
                for market in markets
                if market.last_closed
            },
        )
        yield _gauge(
            "days_behind",
            "Days of a live market that have ended and are not closed.",
            ["market"],
            {(m.code,): max(0, (today(m) - m.business_date).days) for m in markets if m.live},
        )

    def webhooks(self) -> Iterator[Metric]:
        now, Sending = timezone.now(), Delivery.Status
        unsent = Delivery.objects.filter(webhook__active=True, event__isnull=False)
        counts: dict[tuple[str, ...], float] = {
            (str(status),): unsent.filter(status=status).count()
            for status in (Sending.PENDING, Sending.FAILED)
        }
        yield _gauge("webhook_deliveries", "Events that active webhooks have not taken.", ["status"], counts)
        oldest = unsent.filter(status=Sending.PENDING).aggregate(at=Min("queued"))["at"] or now
        meaning = "How long the oldest pending delivery has waited."
        yield _gauge("webhook_backlog_age_seconds", meaning, [], {(): (now - oldest).total_seconds()})
        readers = (Webhook.objects.filter(active=True), Subscription.objects.all())
        places = [rows.aggregate(at=Min("position"))["at"] for rows in readers]
        slowest = min((place for place in places if place is not None), default=None)
        unread = Event.objects.filter(Q(pk__lt=0) if slowest is None else Q(pk__lt=0) | Q(pk__gt=slowest))
        meaning = "Events that are still to be numbered, or offered to a webhook or a notice choice."
        yield _gauge("events_waiting", meaning, [], {(): unread.count()})


class MetricsView(APIView):
    schema = None  # not part of the REST API

    def get(self, request: Request) -> HttpResponse:
        if not caller_of(request).is_staff:
            raise PermissionDenied
        return HttpResponse(generate_latest(MetricsCollector()), content_type=CONTENT_TYPE_PLAIN_0_0_4)


# Names from 0.1.0.
Books = MetricsCollector
