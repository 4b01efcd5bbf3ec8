"""Scratch databases for benchmarks. The database that DATABASE_URL names is never written to."""

import hashlib
import os
import re
from contextlib import contextmanager
from pathlib import Path

import psycopg
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict

from config.runtime.embedded import Postgres
from tests.support.processes import temporary_home

ROOT = Path(__file__).resolve().parents[2]


@contextmanager
def server():
    """The server of DATABASE_URL, or else an embedded one that lasts as long as the run."""
    if url := os.environ.get("DATABASE_URL"):
        yield Databases(url)
    else:
        with temporary_home() as home, Postgres(home).held() as postgres:
            yield Databases(postgres.url)


def schema_mark():
    """Changes with the tables and with the generator, so that a kept market is never out of date."""
    here = Path(__file__).parent
    sources = [*ROOT.glob("[a-z]*/**/migrations/*.py"), *here.glob("reference/*.py"), here / "_history.py"]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(sources))).hexdigest()[:8]


class Databases:
    def __init__(self, url):
        self.url = url
        self.prefix = f"{conninfo_to_dict(url)['dbname'][:20]}_bench_"

    def url_of(self, name):
        return re.sub(r"^(\w+://[^/]*)/[^?]*", rf"\1/{self.prefix}{name}", self.url)

    def names(self):
        found = self._run(sql.SQL("SELECT datname FROM pg_database"))
        return [name.removeprefix(self.prefix) for (name,) in found if name.startswith(self.prefix)]

    def create(self, name, template=None):
        self.drop(name)
        self._run(sql.SQL("CREATE DATABASE {}").format(self._id(name)) + self._copying(template))

    def rename(self, name, to):
        self._run(sql.SQL("ALTER DATABASE {} RENAME TO {}").format(self._id(name), self._id(to)))

    def drop(self, name):
        self._run(sql.SQL("DROP DATABASE IF EXISTS {} WITH (FORCE)").format(self._id(name)))

    def _copying(self, template):
        return (
            sql.SQL(" TEMPLATE {} STRATEGY FILE_COPY").format(self._id(template)) if template else sql.SQL("")
        )

    def _id(self, name):
        return sql.Identifier(self.prefix + name)

    def _run(self, statement):
        with psycopg.connect(self.url, autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []
