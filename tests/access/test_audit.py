import getpass

import pytest
from django.db import ProgrammingError, transaction

from settlements.access.audit import record_command
from settlements.access.models import AuditEntry
from settlements.jobs.services import run_due
from settlements.markets.services import save_counter_party
from tests.support.access import Api, approve, browser_for


def last_change(table="markets_counterparty"):
    return AuditEntry.objects.filter(subject=table).exclude(event="action").latest("pk")


def test_an_edit_shows_who_made_it_and_the_row_before_and_after(party):
    browser = browser_for("credit-analyst")
    browser.post(f"/admin/markets/counterparty/{party.pk}/edit/", {"unsecured_limit": "1234567890123.10"})
    entry = Api("viewer").get(f"audit-trail/{last_change().pk}").json()
    assert (entry["actor"], entry["via"], entry["subject_id"]) == (browser.user.username, "admin", party.pk)
    assert (entry["before"]["unsecured_limit"], entry["after"]["unsecured_limit"]) == (
        "0.00",
        "1234567890123.10",
    )


def test_a_workers_change_names_the_job_and_who_asked_for_it(market):
    analyst = Api("credit-analyst")
    job = analyst.upload("counter-parties", "code,name\nA,Alpha\n").json()["id"]
    run_due(market)
    entry = last_change()
    assert (entry.actor, entry.via, entry.after["name"]) == (analyst.user.username, "worker", "Alpha")
    assert entry.cause.startswith(f"job {job}")


def test_the_shell_is_recorded(market):
    record_command(["import", "counter-parties", "my file.csv"])
    save_counter_party(market, "C")
    assert AuditEntry.objects.get(event="command").cause == "import counter-parties 'my file.csv'"
    assert (last_change().actor, last_change().via) == (getpass.getuser(), "shell")


def test_an_approved_change_is_put_down_to_its_approver_and_leads_to_its_proposal(market):
    asked = Api("credit-analyst").post("holidays", calendar="bank", date="2025-07-01")
    assert not AuditEntry.objects.filter(subject="markets_holiday").exists()
    approver = approve(asked).json()["decided_by"]
    entry = last_change("markets_holiday")
    assert (entry.actor, entry.cause) == (approver, f"proposal {asked.json()['id']}")


def test_logins_and_failed_logins_are_recorded(db, client):
    client.post("/admin/login/", {"username": "stranger", "password": "guess"})
    user = browser_for("viewer").user
    logins = AuditEntry.objects.filter(event__contains="login").order_by("pk").values_list("actor", "event")
    assert list(logins) == [("stranger", "failed login"), (user.username, "login")]


def test_the_trail_cannot_be_rewritten(market):
    for tamper in (lambda rows: rows.update(actor="x"), lambda rows: rows.delete()):
        with pytest.raises(ProgrammingError, match="Cannot"), transaction.atomic():
            tamper(AuditEntry.objects.all())
