"""`make soak` runs this on 200 seeds. To repeat one: make soak ARGS="-k 'seed-137'"."""

import logging
import os

import pytest

from settlements.jobs.models import Job
from settlements.markets.checks import check_books
from tests.faults import scenario
from tests.faults.simulation import Simulation, play_cleanly

SEEDS = int(os.environ.get("GRIDSETTLE_SOAK_SEEDS", "3"))
SEEDS_A_STORY = 10  # they share one clean run
clean_books = {}


def stories(number):
    rulebook = ("ercot-classic", "ercot-2026")[number % 2]
    ercot = scenario.with_an_auction(scenario.ercot(number, rulebook=rulebook), number)
    return {"ERCOT": scenario.with_corrections(ercot), "PJM": scenario.with_corrections(scenario.pjm(number))}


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


def case(seed, code):
    """Those that share a clean run go to the same process."""
    group = pytest.mark.xdist_group(f"{code}-{seed // SEEDS_A_STORY}")
    return pytest.param(seed, code, id=f"seed-{seed:03}-{code}", marks=group)


@pytest.mark.parametrize(("seed", "code"), [case(n, code) for n in range(SEEDS) for code in ("ERCOT", "PJM")])
@pytest.mark.slow
def test_lost_messages_and_failed_jobs_leave_the_books_of_a_clean_run(
    transactional_db, caplog, mail, seed, code
):
    caplog.set_level(logging.CRITICAL)
    number = seed // SEEDS_A_STORY
    story = stories(number)[code]
    if (number, code) not in clean_books:
        clean_books[number, code] = story.books(play_cleanly(story, "CLEAN")) | {"mail": mail("CLEAN")}
    expected = clean_books[number, code]
    assert all(len(lines) > 1 for lines in expected.values()), "every report must have rows to compare"
    assert sum(",made," in line for line in expected["corrections"]) == 7, expected["corrections"]

    world, split = Simulation(seed), code == "ERCOT" and seed % 3 == 1
    market = world.play(story, "FAULTY", scenario.IN_SHARDS if split else {})

    assert all(
        world.seen[fault]
        for fault in ("dropped", "repeated", "reordered", "errors", "deaths", "lost commits")
    )
    for kind in ("statement-part", "crr-part", "credit-part"):
        assert market.jobs.filter(kind=kind).exists() == split, kind
    assert world.seen["payments during a close"] or not split
    assert set(market.payments.values_list("inbox_entry__status", flat=True)) == {"applied"}
    assert not market.jobs.filter(status=Job.Status.FAILED).exists()
    for report, lines in (story.books(market) | {"mail": mail("FAULTY")}).items():
        assert lines == expected[report], report
    assert check_books(market) == []
