"""How soon the real web server answers a payment, while real workers keep the books busy."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import timedelta
from itertools import count

import numpy as np
from django.conf import settings

from config.runtime.embedded import Valkey
from config.runtime.processes import wait_until
from credit.drill.services import request_drill
from settlements.files.services.uploads import submit_import
from settlements.files.sources import Source
from settlements.jobs.models import Job
from settlements.jobs.services import ask_to_close
from settlements.kernel.months import ONE_DAY
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from tests.bench._services import whole_service
from tests.bench.crr import market_results
from tests.bench.drill import defaulters_of
from tests.bench.harness import benchmark
from tests.bench.reference import DAY, Shape
from tests.bench.reference.market import add_prices, add_statements
from tests.support.access import Api
from tests.support.cluster import request

A_SECOND = 5
TARGET_MS = 250
PATIENCE = 900  # seconds


class Payers:
    def __init__(self, market, site):
        self.market, self.site, self.serials = market, site, count()
        self.login = {"Authorization": f"Bearer {Api('settlement-analyst').token}"}
        self.codes = list(market.participants.order_by("code").values_list("code", flat=True))

    def pay(self, due):
        """The milliseconds from when it was due to be sent until it was answered."""
        serial = next(self.serials)
        payer = self.codes[serial % len(self.codes)]
        payment = {"reference": f"BENCH-{serial}", "participant": payer, "date": str(DAY), "amount": "100.00"}
        status, body, _ = request(f"{self.site}/api/v1/payments/", payment, self.login)
        assert status == 201, body
        return (time.perf_counter() - due) * 1000

    def pay_until(self, ended):
        """They come at a steady rate, whether or not earlier ones have been answered."""
        began, sent = time.perf_counter(), []
        with ThreadPoolExecutor(32) as clients:
            while not (sent and ended()):
                assert len(sent) < PATIENCE * A_SECOND, "the work did not end"
                due = began + len(sent) / A_SECOND
                time.sleep(max(0, due - time.perf_counter()))
                sent.append(clients.submit(self.pay, due))
        return [answer.result() for answer in sent]

    def wait_until_booked(self):
        busy = self.market.jobs.filter(status__in=(Job.Status.PENDING, Job.Status.RUNNING))
        unbooked = self.market.payments.filter(taken=None)
        assert wait_until(lambda: not (unbooked.exists() or busy.exists()), PATIENCE)

    def measure(self, bench, what, ended):
        times = self.pay_until(ended)
        name = f"A payment during {what}, 99th percentile"
        bench.figure(name, np.percentile(times, 99), "ms", at_most=TARGET_MS)
        bench.figure(f"  the median of {len(times)}, at {A_SECOND} a second", np.median(times), "ms")
        bench.figure("  the slowest", max(times), "ms")


@contextmanager
def paying(market):
    with Valkey(settings.HOME).held() as broker, whole_service(broker.url) as site:
        payers, warm = Payers(market, site), time.perf_counter() + 2
        payers.pay_until(lambda: time.perf_counter() > warm)  # each process loads its modules
        payers.wait_until_booked()
        yield payers
        payers.wait_until_booked()
    assert check_books(market) == []


def has_ended(job):
    return Job.objects.filter(pk=job.pk, status__in=(Job.Status.DONE, Job.Status.FAILED)).exists


@benchmark("payment-close")
def during_a_close(bench):
    """Payments over REST while five days close, three of them with invoices and credit."""
    market, last = bench.market, DAY + timedelta(4)
    add_prices(market, Shape.of(bench.size), DAY + ONE_DAY, last)
    add_statements(market, DAY + ONE_DAY, last)
    with paying(market) as payers:
        ask_to_close(market, last)
        payers.measure(bench, "a close", Market.objects.filter(pk=market.pk, business_date__gt=last).exists)


@benchmark("payment-import")
def during_an_import(bench):
    """Payments over REST while a worker imports 500,000 CRRs."""
    shape = Shape.of(bench.size)
    source = Source("awards.csv", market_results(shape))
    with paying(bench.market) as payers:
        log = submit_import(bench.market, "crr-awards", [source], None)
        payers.measure(bench, f"a {shape.crrs:,}-row import", has_ended(log.job))
    log.refresh_from_db()
    assert log.status == log.Status.DONE, log.error


@benchmark("payment-drill")
def during_a_drill(bench):
    """Payments over REST while a worker runs the drill of three defaulters."""
    defaulters = defaulters_of(bench.market)
    with paying(bench.market) as payers:
        drill = request_drill(bench.market, defaulters, DAY - timedelta(30), DAY - ONE_DAY)
        payers.measure(bench, "a drill", has_ended(drill.job))
    drill.refresh_from_db()
    assert drill.loss > 0, drill.job.error
