from datetime import date, timedelta
from decimal import Decimal as D
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from settlements.defaults.rules import ladder, plans
from settlements.defaults.rules.schedule import ScheduleTerms, ShortPayment, plan, years_after
from settlements.kernel.calendars import Calendars

BUSINESS = Calendars().business
START = date(2025, 1, 6)
CLASSIC = ScheduleTerms(date.min, 180, 30, D(2_500_000))


def sets(shorts, terms=(CLASSIC,), last=None):
    found = plan(
        [ShortPayment(day, D(amount), name) for name, day, amount in shorts], START, last, terms, BUSINESS
    )
    return [(one.date, {part.of: part.amount for part in one.parts}) for one in found]


def test_the_first_set_waits_180_days_and_then_for_a_business_day():
    # 180 days on is Saturday 5 July; 30 days after Monday 7 July is Wednesday 6 August.
    assert sets([("A", START, 3_000_000)]) == [
        (date(2025, 7, 7), {"A": 2_500_000}),
        (date(2025, 8, 6), {"A": 500_000}),
    ]


def test_cases_share_the_cap_oldest_first_and_each_serves_its_own_wait():
    shorts = [
        ("young", date(2025, 3, 3), 100),
        ("old", START, 2_000_000),
        ("next", date(2025, 1, 7), 900_000),
    ]
    assert sets(shorts) == [
        (date(2025, 7, 7), {"old": 2_000_000, "next": 500_000}),
        (date(2025, 8, 6), {"next": 400_000}),
        (date(2025, 9, 5), {"young": 100}),
    ]


def test_the_spacing_counts_from_the_last_actual_set():
    assert sets([("A", date(2020, 1, 1), 1)], last=date(2025, 1, 2)) == [(date(2025, 2, 3), {"A": 1})]


def test_a_coming_change_of_settings_is_planned_for():
    terms = [
        CLASSIC,
        ScheduleTerms(date(2025, 5, 1), 90, 30, D(100)),
        ScheduleTerms(date(2025, 6, 15), 90, 30, None),
    ]
    assert sets([("A", START, 1000)], terms) == [
        (date(2025, 5, 1), {"A": 100}),
        (date(2025, 6, 2), {"A": 100}),
        (date(2025, 7, 2), {"A": 800}),
    ]


def test_a_plan_that_would_outlast_the_calendar_stops():
    assert 60 < len(sets([("A", START, 1000)], [ScheduleTerms(date.min, 0, 36_500, D(1))])) < 80


@given(
    st.lists(st.tuples(st.integers(-400, 400), st.integers(1, 5000)), max_size=8),
    st.integers(0, 200),
    st.integers(1, 45),
    st.integers(300, 4000),
)
def test_any_plan_keeps_the_wait_the_cap_and_the_spacing(debts, wait, spacing, cap):
    shorts = [(number, START + timedelta(days), amount) for number, (days, amount) in enumerate(debts)]
    found = sets(shorts, [ScheduleTerms(date.min, wait, spacing, D(cap))])
    assert all(BUSINESS.is_open(day) and day >= START and sum(parts.values()) <= cap for day, parts in found)
    assert all((later - earlier).days >= spacing for (earlier, _), (later, _) in pairwise(found))
    for number, short_on, amount in shorts:
        assert sum(parts.get(number, 0) for _, parts in found) == amount
        assert all((day - short_on).days >= wait for day, parts in found if number in parts)


def test_a_year_after_a_leap_day():
    assert years_after(date(2024, 2, 29), 1) == date(2025, 2, 28)


def rung(day, *earlier):
    found = ladder.rung(day, earlier, [D("1.10"), D("1.15"), D("1.20")], [60, 60, 90], 365)
    return found.factor, (found.until - day).days, found.terminate


def test_late_payments_climb_the_ladder_and_a_fourth_flags_termination():
    days = [START + timedelta(100 * number) for number in range(4)]
    assert [rung(day, *days) for day in days] == [
        (D("1.10"), 60, False),
        (D("1.15"), 60, False),
        (D("1.20"), 90, False),
        (D("1.20"), 90, True),
    ]


def test_the_ladder_forgets_after_a_year_and_counts_a_day_once():
    assert rung(START + timedelta(365), START)[0] == D("1.10")
    assert rung(START + timedelta(364), START)[0] == D("1.15")
    assert rung(START, START, START)[0] == D("1.10")


def test_repayments_go_to_a_plans_earliest_instalments():
    instalments = [(date(2025, 6, 1), D(100)), (date(2026, 6, 1), D(300))]
    assert plans.arrears(instalments, D(40), date(2025, 5, 31)) == 0
    assert plans.arrears(instalments, D(40), date(2025, 6, 1)) == 60
    assert plans.still_to_come(instalments, D(40)) == 360
    assert plans.still_to_come(instalments, D(40), after=date(2026, 1, 1)) == 300
    assert plans.still_to_come(instalments, D(150), after=date(2026, 1, 1)) == 250
