"""The tests' database, which need not survive a crash and is emptied many times."""

import os
import shutil

from django.contrib.auth.models import Permission
from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction

from config.runtime.embedded import Postgres

# A new database has rows in these, which no test changes.
KEPT = {ContentType._meta.db_table, Permission._meta.db_table}
SETTINGS = (
    "fsync=off",
    "full_page_writes=off",
    "wal_level=minimal",
    "max_wal_senders=0",
    "max_wal_size=128MB",
    # It cannot see a test's uncommitted rows, and would tell the planner that the tables are empty.
    "autovacuum=off",
)
MEMORY, ROOM = "/dev/shm", 4 * 2**30


def folder_in_memory():
    """Scratch books make and remove hundreds of files. A container often has too little room here."""
    return MEMORY if os.access(MEMORY, os.W_OK) and shutil.disk_usage(MEMORY).free > ROOM else None


class ThrowawayPostgres(Postgres):
    def command(self):
        return [*super().command(), *(f"--{setting}" for setting in SETTINGS)]


def may_skip_triggers():
    with connection.cursor() as cursor:
        cursor.execute("SELECT current_setting('is_superuser')::bool")
        return cursor.fetchone()[0]


def empty_tables():
    """Django's flush gives every table and index a new file, and then makes the permissions again."""
    tables = sorted(set(connection.introspection.django_table_names(include_views=False)) - KEPT)
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # no foreign keys, no guards
        cursor.execute("; ".join(f"DELETE FROM {connection.ops.quote_name(table)}" for table in tables))
