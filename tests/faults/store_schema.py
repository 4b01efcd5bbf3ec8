"""`make schema`: run the migrations on an empty database, and keep the result as the schema file.

With --check it only says whether the file can be used, and how many migrations must follow it.
"""

import os
import re
import subprocess
import sys

from tests.support.processes import OURS, temporary_home

DUMP = ["--no-owner", "--no-privileges", "--column-inserts", "--exclude-table=django_migrations*"]
# Each entry starts with such a comment. Cutting there leaves the text of functions and rows untouched.
ENTRY = re.compile(r"\n*^--\n-- (?:Data for )?Name: .*; Type: .*\n--\n+", re.MULTILINE)


def dumped(programs, url, *options):
    """pg_dump's script without its preamble and ending, which are psql's or vary by version."""
    command = [programs / "pg_dump", *DUMP, *options, f"--dbname={url}"]
    dump = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    body = dump.partition("--\n-- PostgreSQL database dump complete")[0]
    entries = [entry.strip() for entry in ENTRY.split(body)[1:]]
    # Two settings trail the entry before the first table. An unused sequence needs no setval.
    entries = [re.sub(r"\s*^SET default_table\w+ = (''|heap);$", "", entry, flags=re.M) for entry in entries]
    idle = re.compile(r"(SELECT pg_catalog\.setval\(.*, 1, false\);)?")
    return "".join(f"{entry}\n" for entry in entries if not idle.fullmatch(entry))


def store(server):
    from django.db import connection

    from config.runtime.database import without_time_limits
    from config.runtime.schema_file import SchemaFile, digest, migration_files
    from config.runtime.upgrading import apply_migrations

    # Not the command, whose post_migrate adds content types and permissions. Each new database gets its own.
    with without_time_limits():
        apply_migrations()
    connection.close()
    digests = {key: digest(key, file) for key, file in sorted(migration_files().items())}
    SchemaFile(digests, dumped(server.programs, server.url)).write()
    print(f"Wrote the schema file from {len(digests)} migrations.")


def check():
    from config.runtime.schema_file import SchemaFile, migration_files

    file = SchemaFile.read()
    if not file.digests:
        sys.exit("The schema file is missing. Run `make schema`.")
    if changed := file.changed():
        sys.exit(f"{'.'.join(changed[0])} has changed since the schema file was written. Run `make schema`.")
    if later := migration_files().keys() - file.digests.keys():
        print(f"Migrations since the schema file: {len(later)}. `make schema` makes new databases quicker.")


def main():
    import django

    from config.runtime.embedded import Postgres

    with temporary_home() as home:
        for name in OURS:
            os.environ.pop(name, None)
        os.environ.update(GRIDSETTLE_HOME=str(home), DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        if "--check" in sys.argv:
            return check()
        with Postgres(home).held() as server:
            store(server)


if __name__ == "__main__":
    main()
