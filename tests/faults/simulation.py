"""A seeded, hostile world for the real job code, on real PostgreSQL.

The broker drops, repeats and reorders messages. Work fails at a random SQL statement: by an error, by the
death of its process, or by a commit whose answer is lost. Only the tick repairs any of it. Payments come one
at a time through the inbox, during the close of the day before if that seals the books. Events go to a
webhook whose receiver refuses some, by a sender that fails like any other work.
"""

import csv
import random
from collections import Counter
from contextlib import contextmanager
from datetime import date, timedelta
from decimal import Decimal
from types import SimpleNamespace
from unittest import mock

from django.db import OperationalError, connection
from django.test import override_settings

from settlements.billing.services import record_payment
from settlements.jobs.models import Job
from settlements.jobs.registry import QUEUES
from settlements.jobs.services import ask_to_close, perform, run_due, run_through, tick
from settlements.jobs.services.days import CLOSE_DAY
from settlements.markets.models import Market
from settlements.notices.models import Webhook
from settlements.notices.sender import Sender
from tests.faults.scenario import START

DROP, REPEAT, TICK, FAIL, SEND, REFUSE = 0.2, 0.2, 0.15, 0.25, 0.3, 0.1
STEPS_A_DAY = 500  # far beyond need: reaching it means that the day is stuck
# Leases and pauses end at once. Waiting jobs never look again unasked, so a lost wake-up is a stuck day.
TIMINGS = {
    "JOB_LEASE_SECONDS": 0,
    "JOB_RETRY_SECONDS": 0,
    "JOB_RESEND_SECONDS": 0,
    "JOB_RECHECK_SECONDS": 86_400,
    "JOB_MAX_ATTEMPTS": 30,
}


class Death(BaseException):
    """No handler gets to tidy up after it."""


class InTurn:
    """Stands in for a posting thread, so that the seed alone fixes the order of what happens."""

    def __init__(self, target, args, daemon):
        self.start = lambda: target(*args)


def days_of(story):
    for number in range((story.last - START).days + 1):
        day = START + timedelta(number)
        yield day, [file for file in story.files if file.arrives == day]


def play_cleanly(story, code):
    market = story.create(code)
    for day, files in days_of(story):
        for file in files:
            file.load(market)
            run_due(market)
        run_through(market, day)
    return market


class Simulation:
    def __init__(self, seed):
        self.draw = random.Random(seed)
        self.messages = []
        self.posted = []  # the id and body of each post that the receiver accepted
        self.seen = Counter()
        self.lengths = {}  # of each kind of work, in statements, so that faults can fall anywhere in it
        self.sender = Sender()

    def play(self, story, code, settings=None):
        market = story.create(code, settings)
        with (
            override_settings(**TIMINGS),
            mock.patch("settlements.jobs.services.messages.send", self.send),
            mock.patch("settlements.jobs.services.messages.queue_lengths", self.queue_lengths),
            mock.patch("settlements.jobs.services.messages.served_queues", lambda: set(QUEUES)),
            mock.patch("settlements.notices.sender.threading", SimpleNamespace(Thread=InTurn)),
        ):
            for day, files in days_of(story):
                tomorrow = day + timedelta(1)
                ahead = [file for file in story.files if (file.kind, file.arrives) == ("payments", tomorrow)]
                self.close(market, day, files, ahead)
                if self.draw.random() < SEND:
                    self.send_events()
            due = market.jobs.filter(status__in=(Job.Status.PENDING, Job.Status.RUNNING))
            self.work_until(lambda: not due.exists(), market)
            assert any(not self.send_events() for _ in range(STEPS_A_DAY)), "the webhook is stuck"
        return market

    def close(self, market, day, files, ahead):
        for file in files:
            if file.kind == "payments":
                # One process cannot hold the books against itself, so they only seem busy.
                with mock.patch("settlements.billing.services.intake.lock_if_free", lambda market: False):
                    self.pay(market, file)
            elif not file.late:
                self.insist(file.kind, file.load, market)
                for _ in range(self.draw.randrange(3)):
                    self.step()
        self.insist("ask", ask_to_close, market, day)
        for file in files:
            if file.late:
                waiting = market.jobs.filter(kind=CLOSE_DAY, key=day, status=Job.Status.WAITING)
                self.work_until(waiting.exclude(waiting_for__startswith="job").exists, market)
                self.seen["late files"] += 1
                self.insist(file.kind, file.load, market)
        closed = market.day_closes.filter(date=day).exclude(closed=None).exists
        sealed = Market.objects.filter(pk=market.pk, sealed=True).exists
        for file in ahead:
            self.work_until(lambda: sealed() or closed(), market)
            if sealed():
                self.seen["payments during a close"] += 1
                self.pay(market, file)  # and again on its day, which must change nothing
        self.work_until(closed, market)

    def pay(self, market, file):
        for row in csv.DictReader(file.text.splitlines()):
            payer = market.participants.get(code=row["participant"])
            details = row["reference"], date.fromisoformat(row["date"]), Decimal(row["amount"])
            self.insist("payment", record_payment, payer, *details)

    def send(self, job_id, queue):
        copies = self.draw.choices([0, 2, 1], [DROP, REPEAT, 1 - DROP - REPEAT])[0]
        self.seen[("dropped", "sent", "repeated")[copies]] += 1
        self.messages += [job_id] * copies

    def send_events(self):
        """One turn of the sender. Says whether there may be more to send."""
        busy = []
        if self.attempt("sender", lambda: busy.append(self.sender.turn(0))):
            return busy[0]
        self.sender = Sender()  # what it had posted and not recorded is lost
        Webhook.objects.update(leased_until=None)  # as if the lease had run out
        return True

    def answer(self, request):
        """For the webhook's receiver. The sender waits for it meanwhile, so the draws keep their order."""
        status = self.draw.choice([400, 503]) if self.draw.random() < REFUSE else 204
        self.seen["refused posts"] += status != 204
        if status == 204:
            self.posted.append((request.headers["webhook-id"], request.server.receiver.requests[-1][1]))
        request.send_response(status)
        request.end_headers()

    def queue_lengths(self, queues):
        return dict.fromkeys(queues, len(self.messages))

    def insist(self, name, action, *arguments):
        """As a client does: having had no answer, it sends the same again."""
        while not self.attempt(name, action, *arguments):
            pass

    def work_until(self, condition, market):
        for _ in range(STEPS_A_DAY):
            if condition():
                return
            self.step()
        left = market.jobs.exclude(status=Job.Status.DONE).values_list(
            "kind", "key", "status", "waiting_for", "error"
        )
        raise AssertionError(f"stuck on {list(left)}")

    def step(self):
        if not self.messages or self.draw.random() < TICK:
            self.attempt("tick", tick)
            return
        place = self.draw.randrange(len(self.messages))
        self.seen["reordered"] += place > 0
        job_id = self.messages.pop(place)
        kind = Job.objects.filter(pk=job_id).values_list("kind", flat=True).first()
        if not self.attempt(f"job {kind}", perform, job_id) and self.draw.random() < 0.5:
            self.messages.append(job_id)  # it was never acknowledged

    def attempt(self, name, action, *arguments):
        """Whether `action` returned."""
        try:
            with self.faults(name):
                action(*arguments)
        except (Death, OperationalError) as error:
            if "simulated" not in str(error):
                raise
            return False
        return True

    @contextmanager
    def faults(self, name):
        fault = self.draw.choice(["errors", "deaths", "lost commits"]) if self.draw.random() < FAIL else None
        known = self.lengths.setdefault(name, [10])
        # The longer runs weigh more: they are the days on which the most happens.
        at = self.draw.randrange(self.draw.choices(known, known)[0])
        commits_left, count, dead = self.draw.randint(1, 2), 0, False
        real_commit = connection.commit

        def strike():
            nonlocal fault, dead
            self.seen[fault] += 1
            dead, fault = fault == "deaths", None
            raise (Death if dead else OperationalError)("simulated")

        def execute(run, *statement):
            nonlocal count
            count += 1
            if dead and "SAVEPOINT" not in statement[0]:
                raise Death("simulated")
            if fault in ("errors", "deaths") and count > at and "SAVEPOINT" not in statement[0]:
                strike()
            return run(*statement)

        def commit():
            nonlocal commits_left
            real_commit()
            commits_left -= 1
            if fault == "lost commits" and not commits_left:
                strike()

        with connection.execute_wrapper(execute), mock.patch.object(connection, "commit", commit):
            yield
        known.append(max(count, 1))
