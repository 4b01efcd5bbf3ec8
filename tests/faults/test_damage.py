"""`gridsettle check` on books that someone with the database's keys has changed behind the guards."""

from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction

from settlements.jobs.services import run_through
from tests.faults import scenario

FIRST = "id = (SELECT min(id) FROM {})"
DAMAGE = {
    "an invoice's amount": (
        "billing_invoice",
        "UPDATE {} SET amount = amount + sign(amount) / 100",
        "invoices",
    ),
    "what an invoice was paid": (
        "billing_invoice",
        "UPDATE {} SET paid = paid - sign(amount) / 100",
        "invoices",
    ),
    "an invoice's line": ("billing_item", "UPDATE {} SET amount = amount + 0.01", "invoices"),
    "one side of a journal": ("ledger_entry", "UPDATE {} SET amount = amount + 0.01", "journals"),
    "a journal's entry removed": ("ledger_entry", "DELETE FROM {}", "journals"),
    "a payment": ("billing_payment", "UPDATE {} SET amount = amount + 0.01", "money received"),
    "a CRR's size": ("crr_crr", "UPDATE {} SET mw = mw + 0.1", "CRR"),
    "a CRR's path": ("crr_crr", "UPDATE {} SET source_id = sink_id, sink_id = source_id", "CRR"),
    "a CRR removed": ("crr_crr", "DELETE FROM {}", "CRR"),
}


def check():
    output = StringIO()
    try:
        call_command("check", stdout=output)
    except CommandError as error:
        return str(error), output.getvalue()
    return None, output.getvalue()


@pytest.mark.slow
def test_check_passes_sound_books_and_names_each_kind_of_damage(db, subtests):
    run_through(scenario.ercot(seed=2, days=14).load_ahead("M"), scenario.day(10))
    failure, output = check()
    assert failure is None
    assert "M: the books are in order" in output
    for name, (table, statement, found_by) in DAMAGE.items():
        with subtests.test(name), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET LOCAL session_replication_role = replica")  # no trigger fires
            cursor.execute(f"{statement} WHERE {FIRST}".format(table, table))
            assert cursor.rowcount == 1
            failure, output = check()
            assert "not in order" in str(failure)
            assert f"M: {found_by}" in output
            transaction.set_rollback(True)
