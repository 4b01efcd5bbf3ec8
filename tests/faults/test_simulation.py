"""`make soak` runs this on 200 seeds. To repeat one: make soak ARGS="-k 'seed-137'"."""

import json
import logging
import os
from contextlib import closing

import pytest

from settlements.jobs.models import Job
from settlements.markets.checks import check_books
from settlements.notices.deliveries import payload
from settlements.notices.feed import publish
from settlements.notices.models import Event
from settlements.notices.webhooks import add_webhook
from tests.faults import scenario
from tests.faults.simulation import Simulation, play_cleanly
from tests.support.access import make_user
from tests.support.receivers import Receiver

SEEDS = int(os.environ.get("GRIDSETTLE_SOAK_SEEDS", "3"))
SEEDS_A_STORY = 10  # they share one clean run
FAULTS = ("dropped", "repeated", "reordered", "errors", "deaths", "lost commits", "refused posts")
SHARDS = {"ERCOT": {"statement-part", "crr-part", "credit-part"}, "ENERGY": {"energy-part"}, "PJM": set()}
clean_books = {}


def stories(number):
    rulebook = ("ercot-classic", "ercot-2026")[number % 2]
    ercot = scenario.with_an_auction(scenario.ercot(number, rulebook=rulebook), number)
    return {
        "ERCOT": scenario.with_corrections(ercot),
        "PJM": scenario.with_corrections(scenario.pjm(number)),
        "ENERGY": scenario.energy(number),
    }


@pytest.fixture
def mail(settings, mailoutbox, monkeypatch):
    """Takes the mail sent so far. A repeat has the first one's Message-ID, and counts once."""
    settings.SEND_NOTICES = True
    monkeypatch.setattr("settlements.notices.services._ATTACHERS", {})  # PDFs would double the time

    def take(code):
        sent = {one.extra_headers["Message-ID"]: (one.to, one.subject, one.body) for one in mailoutbox}
        mailoutbox.clear()
        return sorted(repr(one).replace(code, "") for one in sent.values())

    return take


@pytest.fixture
def receiver(settings):
    with closing(Receiver().up()) as made:
        settings.WEBHOOK_HOSTS = [made.origin]
        yield made


def feed(market):
    publish()
    events = Event.objects.filter(market=market).select_related("market", "counter_party")
    return [payload(event) for event in events.order_by("pk")]


def news(market):
    """The feed, less what tells twins apart."""
    said = ((one["date"], one["type"], one["counter_party"], one["subject"]) for one in feed(market))
    return sorted(repr(one).replace(market.code, "") for one in said)


def case(seed, code):
    """Those that share a clean run go to the same process."""
    group = pytest.mark.xdist_group(f"{code}-{seed // SEEDS_A_STORY}")
    return pytest.param(seed, code, id=f"seed-{seed:03}-{code}", marks=group)


@pytest.mark.parametrize(("seed", "code"), [case(n, code) for n in range(SEEDS) for code in SHARDS])
@pytest.mark.slow
def test_lost_messages_and_failed_jobs_leave_the_books_of_a_clean_run(
    transactional_db, caplog, mail, receiver, seed, code
):
    caplog.set_level(logging.CRITICAL)
    number = seed // SEEDS_A_STORY
    story = stories(number)[code]
    if (number, code) not in clean_books:
        clean = play_cleanly(story, "CLEAN")
        clean_books[number, code] = story.books(clean) | {"mail": mail("CLEAN"), "events": news(clean)}
    expected = clean_books[number, code]
    assert all(len(lines) > 1 for lines in expected.values()), "every report must have rows to compare"
    if code == "ENERGY":
        assert any("change in determinants" in line for line in expected["energy-runs"])
    else:
        assert sum(",made," in line for line in expected["corrections"]) == 7, expected["corrections"]

    world, split = Simulation(seed), code != "PJM" and seed % 3 == 1
    receiver.usual = world.answer
    add_webhook(make_user("viewer"), receiver.url)
    market = world.play(story, "FAULTY", scenario.IN_SHARDS if split else {})

    missed = [fault for fault in FAULTS if not world.seen[fault]]
    assert not missed or code == "ENERGY", missed  # so short a story may miss a kind
    for kind in SHARDS[code]:
        assert market.jobs.filter(kind=kind).exists() == split, kind
    assert world.seen["payments during a close"] or not split or code == "ENERGY"
    assert set(market.payments.values_list("inbox_entry__status", flat=True)) == {"applied"}
    assert not market.jobs.filter(status=Job.Status.FAILED).exists()
    for report, lines in (story.books(market) | {"mail": mail("FAULTY"), "events": news(market)}).items():
        assert lines == expected[report], report
    # Every event has come. A repeat has the first one's id and body, and counts once.
    posted = sorted((json.loads(body) for _, body in set(world.posted)), key=lambda event: event["id"])
    assert posted == feed(market)
    assert check_books(market) == []
