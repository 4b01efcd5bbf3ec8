from datetime import date

import pytest
from django.core.mail.backends.locmem import EmailBackend

from settlements.jobs.services import retry, run_due, run_through
from settlements.notices.services import SEND, notify
from tests.support.billing import bill
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db


@pytest.fixture
def participant(settings):
    settings.SEND_NOTICES = True
    return make_participant(make_market(), "Q", email="credit@example.com")


def test_a_notice_is_mailed_once_and_its_subject_cannot_add_a_header(participant, mailoutbox):
    for _ in range(2):
        notify(participant.counter_party, "call", 7, "Call for Ż\r\nBcc: other@example.com", "Pay.")
        run_due(participant.market)
    (mail,) = mailoutbox
    assert mail.subject == "[M] Call for Ż Bcc: other@example.com"
    assert mail.recipients() == ["credit@example.com"]
    assert participant.market.notices.get().sent


def test_without_an_address_or_a_server_a_notice_is_recorded_and_no_job_is_made(participant, settings):
    market = participant.market
    notify(make_participant(market, "SILENT").counter_party, "call", 1, "Call", "Pay.")
    settings.SEND_NOTICES = False
    for _ in range(2):
        notify(participant.counter_party, "call", 1, "Call", "Pay.")
    assert market.notices.count() == 2
    assert not market.jobs.filter(kind=SEND).exists()


def test_a_mail_that_the_server_refuses_can_be_sent_later(participant, mailoutbox, monkeypatch, settings):
    def refuse(self, messages):
        raise ConnectionRefusedError

    settings.JOB_MAX_ATTEMPTS = 1
    notify(participant.counter_party, "call", 1, "Call", "Pay.")
    with monkeypatch.context() as patch:
        patch.setattr(EmailBackend, "send_messages", refuse)
        run_due(participant.market)
    assert participant.market.notices.get().sent is None
    retry(participant.market.jobs.get(kind=SEND))
    run_due(participant.market)
    assert len(mailoutbox) == 1


def test_an_invoice_is_mailed_with_its_pdf(participant, mailoutbox):
    bill(participant, date(2025, 6, 2), "-1000.10")
    run_through(participant.market, date(2025, 6, 4))
    run_due(participant.market)
    (mail,) = (mail for mail in mailoutbox if "invoice" in mail.subject)
    assert "Owed by the operator: $1,000.10" in mail.body
    assert (mail.attachments[0].filename, mail.attachments[0].content[:5]) == ("M-000001.pdf", b"%PDF-")
