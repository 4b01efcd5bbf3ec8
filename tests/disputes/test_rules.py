"""The worked examples, for operating day 3 August 2026."""

from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from settlements.disputes.rules import thresholds
from settlements.disputes.rules.compensation import missed_award
from settlements.disputes.rules.deadlines import Deadlines
from settlements.kernel.calendars import Calendars
from settlements.kernel.rulebook import Rulebook

RULES, DAY, D = Rulebook("ercot-2026"), date(2026, 8, 3), Decimal
DATES = Deadlines(RULES, Calendars())


def test_the_last_days_to_file():
    assert DATES.scheduled("DAM", "initial", DAY) == date(2026, 8, 5)
    assert DATES.file_by(date(2026, 8, 5)) == date(2026, 8, 19)
    assert DATES.scheduled("RTM", "true_up", DAY) == date(2027, 2, 1)
    assert DATES.file_before_true_up(DAY) == date(2026, 12, 30)
    assert DATES.file_by(date(2027, 2, 1)) == date(2027, 2, 15)


def test_the_deadlines_of_a_disputes_course():
    assert DATES.ask_by(date(2026, 8, 12)) == date(2026, 8, 21)
    assert DATES.answer_by(date(2026, 8, 21)) == date(2026, 8, 28)
    assert DATES.denial_closes(date(2026, 9, 1)) == date(2026, 10, 16)
    assert DATES.reject_by(date(2026, 9, 1)) == date(2026, 9, 16)
    assert DATES.latest_agreed(DAY) == date(2027, 1, 20)


def test_the_last_days_for_a_resettlement():
    assert DATES.scheduled("RTM", "initial", DAY) == date(2026, 8, 10)
    assert DATES.prompt_until(DAY) == date(2026, 8, 31)
    days = ["2026-09-08", "2026-09-09", "2026-09-28", "2026-09-29", "2027-01-12", "2027-01-13", "2027-02-02"]
    awaited = [DATES.run_awaited("RTM", DAY, date.fromisoformat(day)) for day in days]
    assert awaited == ["", "final", "final", "", "", "true_up", ""]


@pytest.mark.parametrize(
    ("stream", "filed", "granted", "run"),
    [
        ("DAM", "2026-08-12", "2026-09-20", "resettlement"),
        ("RTM", "2026-09-20", "2026-09-28", "final"),
        ("RTM", "2026-08-31", "2026-09-29", "resettlement"),
        ("RTM", "2026-09-01", "2026-09-29", "true_up"),
        ("RTM", "2026-08-31", "2027-01-13", "true_up"),
        ("RTM", "2026-12-30", "2027-02-02", "resettlement"),
    ],
)
def test_where_a_grant_lands(stream, filed, granted, run):
    assert DATES.lands_on(stream, DAY, date.fromisoformat(filed), date.fromisoformat(granted)) == run


@pytest.mark.parametrize(
    ("impact", "stated", "dam", "rtm"),
    [
        ("300", 10_000, True, False),
        ("300", 20_000, False, False),
        ("200", 100, False, False),
        ("400", 20_000, False, False),
        ("400.01", 20_000, True, False),
        ("-401", -10_000, True, True),
        ("401", 0, True, True),
    ],
)
def test_which_errors_resettle_a_day(impact, stated, dam, rtm):
    assert [thresholds.resettles(one, D(impact), D(stated), RULES) for one in ("DAM", "RTM")] == [dam, rtm]


def test_smaller_errors_accumulate_within_the_window_and_larger_ones_count_for_a_year():
    errors = {date(2026, 8, n): (D(300), D(25_000)) for n in range(1, 21)}  # $6,000 on $500,000
    assert thresholds.accumulate(errors, date(2026, 9, 1), RULES) == sorted(errors)
    assert thresholds.accumulate(errors, date(2027, 1, 2), RULES) == []  # 16 days are left, with $4,800
    assert [thresholds.within_a_year(DAY, date(2027, 8, n)) for n in (3, 4)] == [True, False]


def test_which_price_corrections_go_to_the_board_and_by_when():
    cases = [(25_000, 1_000_000), (3000, 10_000), (15_000, 100_000)]
    assert [thresholds.goes_to_board(D(a), D(b), RULES) for a, b in cases] == [True, True, False]
    assert thresholds.notice_by(DAY, RULES) == date(2026, 9, 2)
    final = [thresholds.prices_final_at(one, DAY, RULES, Calendars()) for one in ("DAM", "RTM")]
    assert final == [datetime(2026, 8, 5, hour, tzinfo=ZoneInfo("America/Chicago")) for hour in (10, 16)]


@pytest.mark.parametrize(
    ("count", "node", "hub", "meters", "dam", "rtm"),
    [
        (10, "0.05", "0.02", 500, False, False),
        (1, "0.06", "0", 0, True, True),
        (1, "0", "-0.03", 0, True, True),
        (11, "0.01", "0", 0, True, False),
        (51, "0.01", "0", 0, True, True),
        (1, "0", "0", 501, False, True),
    ],
)
def test_which_changes_to_prices_are_significant(count, node, hub, meters, dam, rtm):
    found = [thresholds.is_significant(s, count, D(node), D(hub), RULES, D(meters)) for s in ("DAM", "RTM")]
    assert found == [dam, rtm]


def test_the_compensation_for_a_missed_award():
    amounts = [missed_award(kind, D(40), D(25), D(100)) for kind in ("sale", "purchase", "ptp")]
    assert amounts == [-375, 375, 1500]
