import csv
import gzip
import json
import lzma
import stat
from datetime import timedelta

import psycopg
import pytest

from config.runtime import backups
from config.runtime.embedded import Postgres
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.ledger.services import balances
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from tests.faults import store_half_closed as half_closed
from tests.faults.scenario import day
from tests.faults.store_database import STORED, stories
from tests.support.cluster import django_on
from tests.support.processes import environment, gridsettle, temporary_home

RELEASES = sorted(file.name.removesuffix(".dump.xz") for file in STORED.glob("*.dump.xz"))
TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
SEQUENCES = "SELECT sequencename, last_value FROM pg_sequences ORDER BY 1"
TRIGGERS = (
    "SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal AND tgenabled = 'O' ORDER BY 1"
)


SCHEMA = """
    SELECT concat_ws(' ', attrelid::regclass, attname, format_type(atttypid, atttypmod), attnotnull,
        attidentity, attcollation::regcollation, pg_get_expr(adbin, adrelid))
    FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
    LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND attnum > 0 AND NOT attisdropped
        AND NOT (relname LIKE 'auth%' AND attname = 'id')  -- Django's own links are narrower from its models
    UNION SELECT concat_ws(' ', conrelid::regclass, CASE contype WHEN 'c' THEN conname END, contype,
        CASE WHEN contype <> 'c' THEN pg_get_constraintdef(oid) END)
    FROM pg_constraint WHERE connamespace = 'public'::regnamespace
    UNION SELECT regexp_replace(indexdef, ' INDEX \\S+| WHERE .*', '', 'g')
    FROM pg_indexes WHERE schemaname = 'public'
    UNION SELECT concat_ws(' ', tgrelid::regclass, tgname, obj_description(oid))
    FROM pg_trigger WHERE NOT tgisinternal
    UNION SELECT concat_ws(' ', app, name) FROM django_migrations
    UNION SELECT codename FROM auth_permission
"""


def schema_of(server):
    """Expressions are left out, since a dump rewords them; a trigger's comment is a digest of its text."""
    with psycopg.connect(server.url) as session:
        return {line for (line,) in session.execute(SCHEMA)}


def everything(server):
    with psycopg.connect(server.url) as session:
        queries = [f"SELECT t::text FROM {table} t ORDER BY 1" for (table,) in session.execute(TABLES)]
        return {query: session.execute(query).fetchall() for query in (*queries, SEQUENCES, TRIGGERS)}


def unpacked(release, folder, suffix=".dump.xz"):
    dump = folder / f"{release}.dump"
    dump.write_bytes(lzma.decompress((STORED / f"{release}{suffix}").read_bytes()))
    return dump


@pytest.mark.parametrize("release", RELEASES or ["none is stored"])
def test_a_releases_database_migrates_checks_clean_reads_the_same_and_goes_on(
    release, home, django_db_blocker
):
    dump = unpacked(release, home)
    with Postgres(home).held() as server, django_on(server, django_db_blocker):
        new_database = schema_of(server)
        assert gridsettle(environment(home), "restore", dump).stdout.count("the books are in order") == 2
        assert schema_of(server) == new_database
        then = json.loads(gzip.decompress((STORED / f"{release}.json.gz").read_bytes()))
        for code, story in stories().items():
            market = Market.objects.get(code=code)
            now = story.books(market)
            for report, lines in then[code].items():
                # A later release may add columns.
                old, new = csv.DictReader(lines), csv.DictReader(now[report])
                assert [{name: row[name] for name in old.fieldnames} for row in new] == list(old), report
            run_through(market, market.business_date + timedelta(3))
            assert check_books(market) == []


@pytest.mark.slow
@pytest.mark.parametrize("release", ["0.1.0"])
def test_books_stored_half_way_through_a_close_finish_as_if_undisturbed(release, home, django_db_blocker):
    dump, story = unpacked(release, home, half_closed.SUFFIX), half_closed.story()
    with Postgres(home).held() as server, django_on(server, django_db_blocker):
        assert gridsettle(environment(home), "restore", dump).stdout.count("the books are in order") == 4
        for code, (number, kind, _) in half_closed.STOPS.items():
            stopped, twin = (Market.objects.get(code=name) for name in (code, half_closed.twin_of(code)))
            assert stopped.day_closes.get(closed=None).date == twin.business_date == day(number)
            assert stopped.jobs.filter(kind=kind, status="pending").exists()
            for market in (stopped, twin):
                run_through(market, day(number + 3))
                assert check_books(market) == []
            assert story.books(stopped) == story.books(twin)
            assert balances(stopped) == balances(twin)


def test_restored_books_equal_the_originals_and_a_bad_file_changes_nothing(home, tmp_path, django_db_blocker):
    file, stored = tmp_path / "books.dump", unpacked(RELEASES[-1], home)
    with Postgres(home).held() as server, django_on(server, django_db_blocker):
        empty = everything(server)
        whole = stored.read_bytes()
        for content, message in ((b"code,role\n", "not a backup"), (whole[:-2000], "damaged or cut short")):
            file.write_bytes(content)
            with pytest.raises(UserError, match=message):
                backups.restore(file)
        assert everything(server) == empty

        backups.restore(stored)
        with pytest.raises(UserError, match="already holds the books of ERCOT"):
            backups.restore(stored)
        open_day = Market.objects.values_list("business_date", flat=True).first()  # it is not yet migrated
        gridsettle(environment(home), "run", "--market=ERCOT", f"--through={open_day}")
        assert "--force" in gridsettle(environment(home), "backup", file, succeeds=False).stderr
        gridsettle(environment(home), "backup", file, "--force")
        original = everything(server)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert list(tmp_path.iterdir()) == [file]

    with temporary_home() as new, Postgres(new).held() as server:
        gridsettle(environment(new), "restore", file)
        assert everything(server) == original
