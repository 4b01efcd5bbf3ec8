"""`schema.sql`: what the migrations listed in its header make of an empty database, as pg_dump wrote it.

Replaying migrations is slow because Django rebuilds its models after every operation. Loading the file skips
that, and keeps whatever else the migrations made: partitions, functions and rows. `make schema` writes it.
"""

import hashlib
import pkgutil
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from django.apps import apps
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

PATH = Path(__file__).with_name("schema.sql")

Key = tuple[str, str]  # an app's label, and a migration's name

_OURS = ("config", "credit", "crr", "interest", "settlements")
_HEADER = "-- Written by `make schema` from these migrations. Do not edit it.\n"
_LISTED = re.compile(r"^-- migration (\w+)\.(\w+) (\w+)$", re.MULTILINE)


def migration_files() -> dict[Key, Path]:
    """Read from file names: importing every migration would slow every command."""
    return {
        (app.label, module.name): Path(app.path, "migrations", f"{module.name}.py")
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path, "migrations"))])
    }


def digest(key: Key, file: Path) -> str:
    """A library may reformat a released migration, but never changes what it does."""
    if apps.get_app_config(key[0]).name.partition(".")[0] not in _OURS:
        return "library"
    return hashlib.sha256(file.read_text("utf-8").encode()).hexdigest()[:16]


@dataclass(frozen=True)
class SchemaFile:
    digests: Mapping[Key, str]  # of the migrations that it stands for
    sql: str

    @classmethod
    def read(cls) -> "SchemaFile":
        text = PATH.read_text("utf-8") if PATH.exists() else ""
        header, _, sql = text.partition("\n\n")
        return cls({(app, name): found for app, name, found in _LISTED.findall(header)}, sql)

    def write(self) -> None:
        listed = (f"-- migration {app}.{name} {found}\n" for (app, name), found in self.digests.items())
        PATH.write_text(f"{_HEADER}{''.join(listed)}\n{self.sql}", "utf-8")

    def changed(self) -> list[Key]:
        """Its migrations that have since been edited or removed. With any such, it must not be loaded."""
        files = migration_files()
        return [
            key for key, found in self.digests.items() if key not in files or digest(key, files[key]) != found
        ]

    def fits(self) -> bool:
        """pg_dump names the schema `public` throughout, whereas migrations follow the search path."""
        with connection.cursor() as cursor:
            cursor.execute("SELECT current_schema() = 'public'")
            return bool(self.digests and cursor.fetchone()[0] and not self.changed())

    def tables(self) -> set[str]:
        return set(re.findall(r"^CREATE (?:UNLOGGED )?TABLE public\.(\w+)", self.sql, re.MULTILINE))

    def load(self) -> None:
        """Call it in a transaction."""
        with connection.cursor() as cursor:
            # A function may come before the tables that it reads.
            cursor.execute("SET LOCAL check_function_bodies = off")
            cursor.execute(self.sql)
        recorder = MigrationRecorder(connection)
        recorder.ensure_schema()
        recorder.migration_qs.bulk_create(
            recorder.Migration(app=app, name=name) for app, name in self.digests
        )
