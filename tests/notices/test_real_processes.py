from datetime import date

from django.test import override_settings

from settlements.jobs.services import ask_to_close
from settlements.notices import webhooks
from tests.support.access import make_user
from tests.support.defaults import Desk
from tests.support.processes import eventually
from tests.support.receivers import Receiver, silence


def test_days_close_and_events_arrive_while_more_receivers_hang_than_there_are_workers(cluster):
    well, *silent = receivers = [Receiver().up() for _ in range(4)]
    hosts = [each.origin for each in receivers]
    try:
        cluster.stop(cluster.beat)
        cluster.env |= {"GRIDSETTLE_WEBHOOK_HOSTS": ",".join(hosts), "GRIDSETTLE_WEBHOOK_SECONDS": "600"}
        cluster.beat = cluster.start("beat")
        desk, user, well.answers = Desk("A B"), make_user("viewer"), [500]
        for each in silent:
            each.usual = silence
        with override_settings(WEBHOOK_HOSTS=hosts):
            hook, *_ = [webhooks.add_webhook(user, each.url) for each in receivers]
        desk.bill("06-02", A=5, B=-5)
        desk.pay("06-02", A=5)
        eventually(lambda: all(each.requests for each in silent), "the silent receivers' first event")
        ask_to_close(desk.market, date(2025, 6, 4))
        eventually(lambda: hook.deliveries.filter(status="sent").count() == 6, "every event")
        types = [type for _, type in sorted({(event["id"], event["type"]) for event in well.events})]
        assert types == ["payment.received", *["day.closed"] * 2, *["invoice.issued"] * 2, "day.closed"]
        assert [len(each.requests) for each in silent] == [1, 1, 1]
    finally:
        for each in receivers:
            each.close()
