"""Keeping the database's tables in step with the code."""

import sys

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db import ProgrammingError, connection, transaction

from config.runtime.database import without_time_limits
from config.runtime.schema_file import SchemaFile, migration_files
from settlements.kernel.errors import UserError

_MIGRATION_LOCK = 0x67726964  # a one-key advisory lock, so it meets none of the markets' two-key locks

Migrations = set[tuple[str, str]]


def shipped() -> Migrations:
    return set(migration_files())


def applied() -> Migrations:
    with connection.cursor() as cursor:
        try:
            cursor.execute("SELECT app, name FROM django_migrations")
        except ProgrammingError:
            return set()
        return set(cursor.fetchall())


def require_current() -> None:
    wanted, found = shipped(), applied()
    ours = {app.label for app in apps.get_app_configs()}
    if unknown := sorted(f"{app}.{name}" for app, name in found - wanted if app in ours):
        raise UserError(
            f"This database was written by another release of gridsettle: it has migration {unknown[0]},"
            " which this one lacks. Use that release or a later one."
        )
    if wanted <= found:
        return
    if not settings.AUTO_MIGRATE:
        raise UserError("The database needs migrating. Back it up, then run `gridsettle migrate`.")
    migrate()


@without_time_limits()
def migrate() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
    try:
        found = applied()
        if not shipped() <= found:
            print("Upgrading the database..." if found else "Setting up a new database...", file=sys.stderr)
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    finally:
        connection.close()  # which frees the lock


def start_new_database() -> bool:
    """Load the schema file into a database that has no migration yet. True if that brought it up to date."""
    if applied():
        return False
    file = SchemaFile.read()
    ours = {*file.tables(), *connection.introspection.django_table_names()}
    if taken := ours.intersection(connection.introspection.table_names()):
        raise UserError(f"This database already has a table {min(taken)}. Give gridsettle an empty one.")
    if not file.fits():
        print("The schema file does not fit, so every migration runs. That is slower.", file=sys.stderr)
        return False
    with transaction.atomic():
        file.load()
        if complete := shipped() <= file.digests.keys():
            emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)
    return complete
