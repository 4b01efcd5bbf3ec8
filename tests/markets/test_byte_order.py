"""The database's locale must not decide the order in which money moves."""

import psycopg
import pytest
from django.apps import apps
from django.db import connection, models

from settlements.store import KeyField
from settlements.web.resources import PACKAGES
from tests.support.markets import make_market, make_participant
from tests.support.processes import environment, gridsettle

# Text that people read, or that the product itself chooses, and by which no money is ordered.
NOT_KEYS = """
    account_name bank_name
    authority by contact_details contact_name digest period trigger what
    name email title subject address origin participant_name counter_party_name
    kind queue event method rounding stream format sha256 fingerprint client secret size rating interval stamp
"""
WITHDRAWALS = """reference,counter_party,date,amount
held,A,2025-06-02,100
a-1,A,2025-06-03,-80
B-1,A,2025-06-03,-60
"""


@pytest.fixture(params=["C", "en_US.UTF-8"])
def database_url(request, db):
    """An empty database in that locale, on the tests' own server."""
    name, server = f"{connection.settings_dict['NAME']}_locale", connection.connection.info
    place = {"host": server.host, "port": server.port, "user": server.user, "password": server.password}
    with psycopg.connect(dbname="postgres", autocommit=True, **place) as admin:
        try:
            admin.execute(
                f"CREATE DATABASE {name} TEMPLATE template0 ENCODING 'UTF8'"
                f" LOCALE_PROVIDER libc LOCALE '{request.param}'"
            )
        except psycopg.errors.WrongObjectType:
            pytest.skip(f"the database server has no locale {request.param}")
        yield f"postgres://{server.user}:{server.password}@/{name}?host={server.host}&port={server.port}"
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.mark.slow
def test_withdrawals_are_taken_in_byte_order_in_any_locale(database_url, tmp_path):
    env = environment(tmp_path, DATABASE_URL=database_url)
    (parties := tmp_path / "parties.csv").write_text("code\nA\n")
    (movements := tmp_path / "collateral.csv").write_text(WITHDRAWALS)
    gridsettle(env, "market", "create", "M", "--rulebook", "ercot-classic", "--start", "2025-06-02")
    gridsettle(env, "import", "counter-parties", str(parties))
    gridsettle(env, "import", "collateral", str(movements))
    gridsettle(env, "run", "--through", "2025-06-03")
    # B is 0x42 and a is 0x61, so the $60 goes first, and the $80 is then refused.
    assert "collateral:cash:A,-40.00" in gridsettle(env, "report", "trial-balance", "--format", "csv").stdout


def test_every_code_and_reference_is_a_key_column():
    ours = [model for model in apps.get_models() if model.__module__.split(".")[0] in PACKAGES]
    plain = [
        f"{model._meta.label}.{field.name}"
        for model in ours
        for field in model._meta.concrete_fields
        if isinstance(field, models.CharField)
        and not (isinstance(field, KeyField) or field.choices or field.name in NOT_KEYS.split())
    ]
    assert plain == ["access.Replay.key", "disputes.OperatorStatement.number"]  # neither is ordered by


def test_a_key_column_is_still_searched_without_regard_to_case(db):
    make_participant(market := make_market(), "Énergie")
    assert market.participants.filter(code__icontains="Éner").exists()
    assert market.participants.filter(code__iexact="ÉNERGIE").exists()
