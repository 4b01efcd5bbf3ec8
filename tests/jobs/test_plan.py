from dataclasses import replace
from datetime import date
from io import StringIO

import pytest
from django.core.checks import run_checks
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command

import config.plan
from config.plan import PLAN
from settlements.jobs import registry
from settlements.jobs.numbered_steps import ORDERS
from settlements.jobs.plan import DECLARED, DayPlan, Phase, plan_faults
from settlements.jobs.services import day_step, run_through
from settlements.kernel.ports import PORTS
from tests.support.billing import bill
from tests.support.markets import make_market, make_participant

MONDAY = date(2025, 6, 2)


def planned_ids():
    return [step.id for stage in PLAN.stages for step in stage]


def plan_of(ids):
    return replace(PLAN, closing=[Phase("all", [DECLARED[step_id] for step_id in ids])])


def system_errors():
    return [error.msg for error in run_checks(tags=["gridsettle"])]


def test_the_plan_and_the_wiring_pass_their_checks():
    assert system_errors() == []


def test_a_missing_step_is_refused_by_the_check_and_by_the_close(db, monkeypatch, settings):
    settings.JOB_MAX_ATTEMPTS = 1
    monkeypatch.setattr(config.plan, "PLAN", plan_of(id for id in planned_ids() if id != "review_plans"))
    assert system_errors() == ["The step review_plans is missing from the day plan."]
    with pytest.raises(ImproperlyConfigured, match="review_plans is missing"):
        call_command("plan")
    with pytest.raises(Exception, match="review_plans is missing"):
        run_through(make_market(), MONDAY)


def test_a_step_out_of_order_or_planned_twice_is_refused():
    ids = planned_ids()
    ids.remove("close_cycles")
    assert list(plan_faults(plan_of(["close_cycles", *ids]), DECLARED)) == [
        "The step close_cycles must come after issue_invoices."
    ]
    assert list(plan_faults(plan_of([*planned_ids(), "make_calls"]), DECLARED)) == [
        "The step make_calls is in the day plan 2 times."
    ]


def test_steps_that_run_side_by_side_cannot_need_each_other():
    crrs, credit = replace(DECLARED["settle_crrs"], after=[]), DECLARED["calculate_credit"]
    plan = DayPlan([Phase("both", parallel=[crrs, replace(credit, after=["settle_crrs"])])])
    assert list(plan_faults(plan, {})) == ["The step calculate_credit must come after settle_crrs."]


def test_a_port_that_nothing_answers_is_refused(monkeypatch):
    monkeypatch.setattr(PORTS[0], "bound", None)
    assert system_errors() == [f"Nothing is bound to the port {PORTS[0].name}."]


def test_the_command_lists_what_a_close_then_records(db):
    call_command("plan", stdout=(out := StringIO()))
    lines = out.getvalue().splitlines()
    assert [line for line in lines if line[0] != " "][:5] == ["intake", "rate", "bill", "collect", "credit"]
    listed = [line.split()[0] for line in lines[: lines.index("open the next day")] if line[0] == " "]
    assert all(len(line.split()) > 3 for line in lines if line[0] == " "), "every step has a summary"
    run_through(market := make_market(), MONDAY)
    assert sorted(listed) == sorted(market.day_closes.get().steps)


def test_a_step_added_by_number_keeps_its_place_among_the_first_releases(db, monkeypatch):
    seen = {}
    for name, order in (("before invoices", 399), ("after invoices", 401)):
        monkeypatch.setitem(registry.STEPS, name, None)
        day_step(name, order)(lambda day, name=name: seen.update({name: day.market.invoices.count()}))
    bill(make_participant(market := make_market(), "A"), MONDAY, 100)
    run_through(market, date(2025, 6, 4))
    assert seen == {"before invoices": 0, "after invoices": 1}
    assert set(ORDERS) <= set(DECLARED)
