import base64
import hashlib
import hmac
import socket
from datetime import timedelta
from io import StringIO
from itertools import count, pairwise

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from settlements.access.models import AuditEntry, Grant
from settlements.access.users import issue_token
from settlements.notices import posting, webhooks
from settlements.notices.deliveries import claim_batches, offer_events
from settlements.notices.feed import latest_id
from settlements.notices.models import Delivery, Webhook
from settlements.notices.sender import Sender
from settlements.notices.services import notify
from tests.support.access import Api, browser_for, make_user
from tests.support.markets import make_market, make_participant
from tests.support.receivers import Receiver, drip, endless_body, silence

pytestmark = pytest.mark.django_db
_numbers = count(1)


@pytest.fixture
def receiver(settings):
    made = []

    def make(up=True):
        made.append(Receiver())
        settings.WEBHOOK_HOSTS = [each.origin for each in made]
        return made[-1].up() if up else made[-1]

    yield make
    for each in made:
        each.close()


@pytest.fixture
def party():
    return make_participant(make_market(), "A").counter_party


@pytest.fixture
def wait(monkeypatch):
    """Moves the clock on, and sends what is then due."""
    real, passed = timezone.now, [timedelta()]
    monkeypatch.setattr(timezone, "now", lambda: real() + passed[0])

    def wait(**span):
        passed[0] += timedelta(**span)
        Sender().drain()

    return wait


def tell(party, times=1, kind="collateral-call"):
    for _ in range(times):
        notify(party, kind, next(_numbers), "Call", "Pay.")


def hook(receiver):
    return webhooks.add_webhook(make_user("viewer"), receiver.url)


def signed_with(request, secret):
    headers, body = request
    content = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.new(base64.b64decode(secret[6:]), content, hashlib.sha256).digest()
    return f"v1,{base64.b64encode(digest).decode()}" in headers["webhook-signature"].split()


def test_the_signature_is_that_of_the_standards_test_vector():
    secret, name = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek"
    signature = posting.sign(secret, name, 1614265330, b'{"test": 2432232314}')
    assert signature == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


def test_a_participant_gets_its_chosen_events_as_the_feed_gives_them(party, receiver, wait):
    api, server = Api("participant", party), receiver()
    tell(party)
    made = api.post("webhooks", url=server.url, types=["call.issued"]).json()
    tell(party)
    tell(party, kind="credit-warning")
    tell(make_participant(party.market, "B").counter_party)
    wait()
    assert server.events == api.rows("events", type="call.issued")[1:]
    assert signed_with(server.requests[0], made["secret"])
    [delivery] = api.rows("webhook-deliveries")
    assert (delivery["status"], delivery["log"][0]["status"]) == ("sent", 204)
    assert made["secret"] not in api.get(f"webhooks/{made['id']}").text + str([*AuditEntry.objects.values()])
    assert Api("superuser").post(f"webhooks/{made['id']}/rotate").status_code == 404

    new = api.post(f"webhooks/{made['id']}/rotate").json()["secret"]
    api.post(f"webhook-deliveries/{delivery['id']}/resend")
    wait()
    api.post(f"webhooks/{made['id']}/ping")
    wait(hours=25)
    first, again, ping = server.requests
    assert first[0]["webhook-id"] == again[0]["webhook-id"] != ping[0]["webhook-id"]
    assert [signed_with(each, key) for each in (again, ping) for key in (made["secret"], new)] == [1, 1, 0, 1]

    # The first token has expired meanwhile.
    api.client = Client(headers={"Authorization": f"Bearer {issue_token(api.user)[1]}"})
    assert api.post(f"webhooks/{made['id']}/resend", after=0).status_code == 200
    wait()
    assert sorted(event["id"] for event in server.events[3:]) == [1, 2]
    assert api.post(f"webhooks/{made['id']}/remove").status_code == 200
    assert not Delivery.objects.exists()


def test_the_page_shows_the_secret_once(receiver):
    browser = browser_for("viewer")
    page = browser.post("/admin/notices/webhook/create/", {"url": receiver(up=False).url}).text
    webhook = Webhook.objects.get()
    assert webhook.secret in page
    assert webhook.secret not in browser.get(f"/admin/notices/webhook/{webhook.pk}/change/").text


def test_a_receiver_that_was_down_for_a_day_gets_every_event(party, receiver, wait):
    server = receiver(up=False)
    hook(server)
    for _ in range(12):
        tell(party, 2)
        wait(hours=2)
    assert sum(Delivery.objects.values_list("attempts", flat=True)) == 12  # one look each time
    metrics = Api("viewer").get("/metrics").text
    assert 'gridsettle_webhook_deliveries{status="pending"} 24.0' in metrics
    assert "gridsettle_events_waiting 0.0" in metrics
    server.up()
    wait(minutes=5)
    assert sorted(event["id"] for event in server.events) == list(range(1, 25))


def test_a_refused_event_backs_off_for_three_days_holds_up_no_other_and_can_be_sent_again(
    party, receiver, wait
):
    server = receiver()
    webhook, server.answers, server.usual = hook(server), [500, 204], 500
    tell(party, 2)
    wait()
    assert webhook.deliveries.get(event=2).status == "sent"
    times = [timezone.now()]
    while due := webhook.deliveries.get(event=1).next_try:
        times.append(due)
        wait(seconds=(due - timezone.now()).total_seconds())
    pauses = [(later - earlier).total_seconds() for earlier, later in pairwise(times)]
    assert pauses[:4] == pytest.approx([5, 30, 120, 600], abs=4)
    assert sum(pauses) == pytest.approx(3 * 24 * 3600, abs=30)
    assert webhook.deliveries.get(event=1).status == "failed"
    server.usual = 200
    assert webhooks.resend_failed(webhook) == 1
    wait()
    assert webhook.deliveries.get(event=1).status == "sent"


def test_retry_after_is_obeyed_for_all_of_a_receivers_events(party, receiver, wait):
    server = receiver()
    server.answers = [(429, {"Retry-After": "900"})]
    hook(server)
    tell(party, 3)
    wait()
    wait(seconds=800)
    assert len(server.requests) == 1
    wait(seconds=101)
    assert [event["id"] for event in server.events] == [1, 1, 2, 3]


def test_no_redirect_is_followed_and_no_proxy_is_used(party, receiver, monkeypatch):
    server, other = receiver(), receiver()
    for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
        monkeypatch.setenv(name, other.origin)
    monkeypatch.setenv("no_proxy", "")
    server.usual = (307, {"Location": other.url})
    hook(server)
    tell(party)
    with pytest.raises(CommandError, match="0 sent, 1 not accepted, 1 waiting"):
        call_command("deliver")
    assert (len(server.requests), other.requests) == (1, [])
    assert "Redirects are not followed" in Delivery.objects.get().outcome


@pytest.mark.parametrize("answer", [silence, drip])
def test_a_slow_answer_is_cut_off(receiver, settings, answer):
    server, settings.WEBHOOK_SECONDS = receiver(), 0.3
    server.usual = answer
    assert posting.post(server.url, [], "id", b"{}") == posting.Outcome("No answer within 0.3 s.")


def test_a_replys_body_is_not_read_and_its_headers_are_bounded(receiver):
    server = receiver()
    server.answers = [endless_body, (200, {"X-Long": "x" * 100_000})]
    assert [posting.post(server.url, [], "id", b"{}").accepted for _ in range(2)] == [True, False]


def test_a_silent_receiver_delays_no_other(party, receiver, settings):
    silent, well, sender, settings.WEBHOOK_SECONDS = receiver(), receiver(), Sender(), 600
    silent.usual = silence
    waiting, served = hook(silent), hook(well)
    for sent in (1, 2):
        tell(party)
        sender.turn(30)
        assert served.deliveries.filter(status="sent").count() == sent
    assert list(waiting.deliveries.values_list("attempts", flat=True)) == [0, 0]


def test_what_a_dead_sender_had_claimed_is_sent_by_another(party, receiver, wait):
    hook(server := receiver())
    tell(party)
    offer_events(latest_id())
    assert len(claim_batches()) == 1
    wait()
    assert server.requests == []
    wait(seconds=61)
    assert len(server.requests) == 1


def test_an_event_is_withheld_from_a_user_who_has_lost_the_role(party, receiver, wait):
    webhook = hook(server := receiver(up=False))
    tell(party)
    wait()
    Grant.objects.filter(user=webhook.user).delete()
    server.up()
    wait(minutes=1)
    assert (Delivery.objects.get().status, server.requests) == ("withheld", [])


def test_gone_pauses_a_webhook_and_resuming_it_loses_nothing(party, receiver, wait):
    webhook = hook(server := receiver())
    server.answers = [410]
    for _ in range(2):
        tell(party)
        wait(days=4)
    webhook.refresh_from_db()
    assert (webhook.active, len(server.requests)) == (False, 1)
    webhooks.set_active(webhook, True)
    call_command("deliver", stdout=(printed := StringIO()))
    assert "2 sent" in printed.getvalue()


def test_a_host_that_is_not_allowed_is_refused_before_any_look_up(
    party, receiver, settings, monkeypatch, wait
):
    api, server = Api("viewer"), receiver()
    webhook, used = hook(server), []
    for name in ("getaddrinfo", "create_connection"):
        monkeypatch.setattr(socket, name, lambda *args, **options: used.append(args) or [])
    settings.WEBHOOK_HOSTS = ["hooks.example.com"]
    for url in (
        "http://hooks.example.com/",
        "https://hooks.example.com:8443/",
        "https://hooks.example.com.other.example/",
        "https://hooks.example.com@other.example/",
        "https://hooks.example.com/a b",
        "hooks.example.com",
    ):
        assert api.post("webhooks", url=url).status_code == 400, url
    assert posting.require_allowed("https://Hooks.Example.com:443?a=1") == (
        (True, "hooks.example.com", 443),
        "/?a=1",
    )
    tell(party)
    wait()
    assert "has not allowed" in webhook.deliveries.get().outcome
    assert used == server.requests == []


def test_old_deliveries_are_pruned_and_their_events_can_still_be_sent_again(party, receiver, wait):
    webhook = hook(receiver())
    tell(party, 2)
    wait(seconds=1)
    Delivery.objects.filter(event=1).update(status="failed")
    wait(days=89)
    assert Delivery.objects.count() == 2
    wait(days=2)
    assert Delivery.objects.get().status == "failed"
    webhooks.resend_after(webhook, 0)
    wait(seconds=1)
    assert [one.status for one in Delivery.objects.all()] == ["sent", "sent"]
