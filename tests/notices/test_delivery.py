"""Mail through a real SMTP server on loopback."""

import smtplib
from contextlib import contextmanager
from email import message_from_bytes
from unittest import mock

import pytest
from aiosmtpd.controller import Controller

from config.runtime.supervisor import LOOPBACK, free_port
from settlements.jobs.services import retry, run_due, tick
from settlements.notices import delivery
from settlements.notices.services import SEND, notify
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db


class Inbox:
    def __init__(self, replies):
        self.replies, self.mails = replies, []

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.replies.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.mails.append((*envelope.rcpt_tos, message_from_bytes(envelope.content)["Subject"]))
        return "250 OK"


@pytest.fixture
def party(settings, monkeypatch):
    monkeypatch.setattr(delivery, "_outage", None)
    settings.SEND_NOTICES, settings.JOB_RECHECK_SECONDS = True, 0
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = LOOPBACK, free_port(0)
    return make_participant(make_market(), "Q", email="credit@example.com").counter_party


@contextmanager
def mail_server(settings, replies=None):
    server = Controller(Inbox(replies or {}), hostname=LOOPBACK, port=settings.EMAIL_PORT, ready_timeout=60)
    server.start()
    try:
        yield server.handler.mails
    finally:
        server.stop()


def look_again(market):
    tick()
    run_due(market)
    return market.jobs.get(kind=SEND)


def test_a_mail_outwaits_any_outage_and_then_goes_once(party, settings):
    notify(party, "call", 1, "Call", "Pay.")
    for _ in range(settings.JOB_MAX_ATTEMPTS + 1):
        job = look_again(party.market)
        assert (job.status, job.waiting_for) == ("waiting", "the mail server (Connection refused)")
    with mail_server(settings, {party.email: "451 Try later"}):
        assert look_again(party.market).waiting_for == "the mail server (451 Try later)"
    with mail_server(settings) as mails:
        assert [look_again(party.market).status for _ in range(2)] == ["done", "done"]
    assert mails == [("credit@example.com", "[M] Call")]


def test_a_server_that_is_down_is_tried_once_for_many_mails(party, settings):
    settings.JOB_RECHECK_SECONDS = 3600
    for number in range(3):
        notify(party, "call", number, "Call", "Pay.")
    with mock.patch.object(smtplib, "SMTP", wraps=smtplib.SMTP) as connect:
        run_due(party.market)
    assert connect.call_count == 1
    assert party.market.jobs.filter(kind=SEND, status="waiting").count() == 3


def test_a_rejected_address_fails_at_once_and_a_retry_takes_the_corrected_one(party, settings):
    notify(party, "call", 1, "Call", "Pay.")
    with mail_server(settings, {party.email: "550 No such user"}) as mails:
        job = look_again(party.market)
        assert job.status == "failed"
        assert job.error == "The mail server refused the mail to credit@example.com: 550 No such user"
        party.email = "right@example.com"
        party.save()
        retry(job)
        run_due(party.market)
    assert mails == [("right@example.com", "[M] Call")]
