"""Backups are pg_dump's own archives, so PostgreSQL's tools can also read them."""

import os
import re
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO

from django.db import connection
from psycopg.conninfo import make_conninfo

from config.runtime.embedded.postgres import bundled_programs
from settlements.kernel.errors import UserError

# Sessions and heartbeats are not records, and would mislead on a restored copy.
_LEFT_EMPTY = ("jobs_heartbeat", "django_session")
# Written by newer tools, and unknown to older servers.
_NEWER_SETTING = b"SET transaction_timeout = 0;\n"
_DROP_OURS = """
    BEGIN;
    DO $$ DECLARE name text; BEGIN
        IF to_regclass('markets_market') IS NOT NULL THEN
            LOCK markets_market;
            IF EXISTS (SELECT FROM markets_market) THEN RAISE 'a market was created meanwhile'; END IF;
        END IF;
        FOR name IN SELECT oid::regclass::text FROM pg_class
            WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition
        LOOP EXECUTE 'DROP TABLE IF EXISTS ' || name || ' CASCADE'; END LOOP;
        FOR name IN SELECT oid::regprocedure::text FROM pg_proc
            WHERE pronamespace = 'public'::regnamespace AND proname ~ '^_?pgtrigger_'
        LOOP EXECUTE 'DROP FUNCTION ' || name || ' CASCADE'; END LOOP;
    END $$;
"""


def back_up(target: Path) -> None:
    """One consistent snapshot, safe to take while workers run. The file appears only once it is whole."""
    options = ["--format=custom", "--no-owner", "--no-privileges"]
    options += [f"--exclude-table-data={table}" for table in _LEFT_EMPTY]
    with tempfile.NamedTemporaryFile(dir=target.parent, prefix=f".{target.name}.") as draft:
        with tempfile.TemporaryFile() as errors:
            if _client("pg_dump", [*options, f"--file={draft.name}"], errors).wait():
                raise UserError(f"The backup failed, and {target} was not written: {_cause(errors)}")
        os.fsync(draft.fileno())
        os.link(draft.name, whole := f"{draft.name}.whole")
        os.replace(whole, target)


def restore(source: Path) -> None:
    """Put the archive in the database's place, in one transaction that commits only if all of it was read."""
    reader = [str(bundled_programs()[max(bundled_programs())] / "pg_restore")]
    with source.open("rb") as archive:
        listing = subprocess.run([*reader, "--list"], stdin=archive, capture_output=True)
    if listing.returncode or b" markets_market " not in listing.stdout:
        raise UserError(f"{source} is not a backup of gridsettle, or is damaged.")
    _require_empty()
    connection.close()

    reader += ["--no-owner", "--no-privileges", "--file=-", str(source.resolve())]
    with tempfile.TemporaryFile() as errors:
        options = ["--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1"]
        loader = _client("psql", options, errors, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
        with (
            suppress(BrokenPipeError),
            loader,
            subprocess.Popen(reader, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as script,
        ):
            assert loader.stdin and script.stdout
            loader.stdin.write(_DROP_OURS.encode())
            loader.stdin.write(
                (script.stdout.read(4096) + script.stdout.readline()).replace(_NEWER_SETTING, b"")
            )
            shutil.copyfileobj(script.stdout, loader.stdin)
            if script.wait():
                raise UserError(f"{source} is damaged or cut short, and nothing was restored.")
            loader.stdin.write(b"\nCOMMIT;\nANALYZE;\n")
        if loader.wait():
            raise UserError(f"Nothing was restored: {_cause(errors)}")


def _require_empty() -> None:
    """Empty means no table at all, or only gridsettle's with no market in them."""
    tables = set(connection.introspection.table_names())
    ours = {"django_migrations", *connection.introspection.django_table_names()}
    advice = "Restore into an empty database, or a new GRIDSETTLE_HOME."
    if foreign := sorted(tables - ours):
        raise UserError(f"This database holds other tables, such as {foreign[0]}. {advice}")
    if "markets_market" in tables:
        with connection.cursor() as cursor:
            cursor.execute("SELECT code FROM markets_market ORDER BY code")
            if market := cursor.fetchone():
                raise UserError(f"This database already holds the books of {market[0]}. {advice}")


def _client(
    name: str, options: list[str], errors: IO[bytes], **streams: IO[bytes] | int
) -> subprocess.Popen[bytes]:
    database = connection.settings_dict
    where = {"dbname": database["NAME"], "host": database["HOST"], "port": database["PORT"]}
    where |= {"user": database["USER"], **database["OPTIONS"]}
    target = make_conninfo(**{key: value for key, value in where.items() if value})
    # The password goes by the environment, where other users cannot read it.
    env = {**os.environ, **({"PGPASSWORD": database["PASSWORD"]} if database["PASSWORD"] else {})}
    command = [_program(name), "--no-password", f"--dbname={target}", *options]
    return subprocess.Popen(command, env=env, stderr=errors, **streams)  # type: ignore[call-overload]


def _program(name: str) -> str:
    """The machine's own if it is new enough for the server, since only that one supports TLS."""
    server = connection.pg_version // 10_000  # type: ignore[attr-defined]
    if installed := shutil.which(name):
        version = subprocess.run([installed, "--version"], capture_output=True, text=True).stdout
        major = re.search(r"\) (\d+)", version)
        if major and int(major[1]) >= server and (name != "psql" or _knows_restrict(installed)):
            return installed
    for version_number, folder in sorted(bundled_programs().items()):
        if version_number >= server:
            return str(folder / name)
    raise UserError(f"The server is PostgreSQL {server}. Install its {name}, and try again.")


def _knows_restrict(psql: str) -> bool:
    """pg_restore's script begins with this command, which older minor releases of psql lack."""
    return b"\\restrict" in subprocess.run([psql, "--help=commands"], capture_output=True).stdout


def _cause(errors: IO[bytes]) -> str:
    errors.seek(0)
    lines = errors.read().decode(errors="replace").splitlines()
    return next((line for line in lines if "error" in line.lower()), "no cause was given").strip()
