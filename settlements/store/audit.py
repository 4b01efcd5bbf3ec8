"""Row changes reach the audit trail through a trigger, so no process can leave them out."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

import pgtrigger
from django.db import connection

from settlements.store.queries import fetch

_RECORD = """
    old_row := to_jsonb(OLD) - {unrecorded};
    new_row := to_jsonb(NEW) - {unrecorded};
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;
"""  # noqa: E501


def audited(*unrecorded: str) -> pgtrigger.Trigger:
    """For `Meta.triggers` of tables that hold decisions, never of bulk ones. `unrecorded` are columns."""
    columns = ",".join(("explanation", *unrecorded))
    return pgtrigger.Trigger(
        name="audited",
        when=pgtrigger.After,
        operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
        declare=[("old_row", "jsonb"), ("new_row", "jsonb"), ("who", "jsonb")],
        func=_RECORD.format(unrecorded=f"'{{{columns}}}'::text[]"),
    )


def acting(actor: str, via: str, cause: str, *, whole_session: bool = False) -> None:
    """Attribute the rest of this transaction's changes to `actor`."""
    who = json.dumps({"actor": actor, "via": via, "cause": cause})
    with connection.cursor() as cursor:
        cursor.execute("SELECT set_config('gridsettle.acting', %s, %s)", [who, not whole_session])


def because_of(cause: str) -> None:
    """Name another cause for the rest of this transaction's changes, by the same actor."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT set_config('gridsettle.acting',"
            " (nullif(current_setting('gridsettle.acting', true), '')::jsonb"
            " || jsonb_build_object('cause', %s::text))::text, true)",
            [cause],
        )


def current_actor() -> str:
    """Who this transaction's changes are attributed to, in the form that `acting_as` takes."""
    return str(fetch("SELECT coalesce(current_setting('gridsettle.acting', true), '')")[0][0])


@contextmanager
def acting_as(actor: str) -> Iterator[None]:
    """For a block inside a savepoint, whose rollback restores the actor after an error."""
    before, change = current_actor(), "SELECT set_config('gridsettle.acting', %(actor)s, true)"
    fetch(change, actor=actor)
    yield
    fetch(change, actor=before)
