"""Late payments under ERCOT's current protocols: how long a level lasts, and its form."""

from decimal import Decimal as D

import pytest

from settlements.defaults import services
from settlements.kernel.errors import UserError
from tests.support.access import Api
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db


def late_on(desk, *days):
    return [services.record_missed_call(desk.party("A"), day(on), on, D(5)) for on in days]


def level(desk, on):
    party = desk.party("A").pk
    factor = services.collateral_factors(desk.market, day(on)).get(party)
    return factor and factor.value, services.collateral_forms(desk.market, day(on)).get(party)


@pytest.mark.parametrize(("rulebook", "later"), [("ercot-2026", D("1.1")), ("ercot-classic", None)])
def test_a_level_outlasts_its_days_only_under_the_current_protocols(rulebook, later):
    desk = Desk(rulebook=rulebook)
    [breach] = late_on(desk, "06-02")
    assert services.collateral_factors(desk.market, day("08-01"))[breach.counter_party_id].value == D("1.1")
    found = services.collateral_factors(desk.market, day("2027-01-04")).get(breach.counter_party_id)
    assert (found and found.value) == later


def test_each_level_has_its_form_and_staff_choose_the_seconds():
    desk = Desk(rulebook="ercot-2026", start="06-05")
    first, second = late_on(desk, "06-02", "06-03")
    assert [level(desk, on) for on in ("06-02", "06-03")] == [(D("1.1"), None), (D("1.15"), "cash_or_letter")]
    analyst = Api("credit-analyst")
    for form in ("cash", "cash_or_letter", "cash"):
        analyst.post(f"breaches/{second.pk}/choose-form", form=form)
        assert level(desk, "06-05") == (D("1.15"), form)
    with pytest.raises(UserError, match="no choice of form"):
        services.choose_form(first, "cash")
    late_on(desk, "06-05", "06-06")
    assert {level(desk, on) for on in ("06-05", "06-06")} == {(D("1.2"), "cash_above_tpe")}


def test_staff_end_a_level_and_those_below_it_but_not_before_its_least_period():
    desk = Desk(rulebook="ercot-2026", start="06-05", breach__ladder_days="2, 2, 90")
    _, second = late_on(desk, "06-02", "06-03")
    with pytest.raises(UserError, match="at least until the close of 2025-06-05"):
        services.end_level(second, "Too soon.")
    desk.run("06-05")
    Api("credit-analyst").post(f"breaches/{second.pk}/end-level", reason="It has paid on time since.")
    assert [level(desk, on) for on in ("06-05", "06-06")] == [(D("1.15"), "cash_or_letter"), (None, None)]
    assert [row["ended_on"] for row in desk.report("breaches")] == [day("06-06")] * 2
    with pytest.raises(UserError, match="was ended on 2025-06-06"):
        services.end_level(second, "Again.")
    late_on(desk, "06-09")  # the rolling year still counts the first two
    assert level(desk, "06-09") == (D("1.2"), "cash_above_tpe")
