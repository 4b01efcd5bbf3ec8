"""`make stored-database`: keep a small database of this release, and its reports, for later ones to open."""

import gzip
import json
import lzma
import os
import tomllib
from pathlib import Path

from tests.support.processes import OURS, temporary_home

STORED = Path(__file__).parent / "stored"
LAST_DAY = 45  # a default is declared, uplift has been issued, and a liquidation is under way


def stories():
    from tests.faults import scenario

    return {"ERCOT": scenario.ercot(seed=0, days=56), "PJM": scenario.pjm(seed=0, days=56)}


def store(release, home):
    import django

    django.setup()
    from django.core.management import call_command

    from config.runtime import backups
    from config.runtime.cli import servers_for
    from settlements.jobs.services import run_through
    from tests.faults.scenario import day

    with servers_for("database"):
        call_command("migrate", verbosity=0, from_scratch=True)  # so that a test can hold new databases to it
        books = {}
        for code, story in stories().items():
            run_through(market := story.load_ahead(code), day(LAST_DAY))
            books[code] = story.books(market)
        backups.back_up(plain := home / "books.dump")
    STORED.mkdir(exist_ok=True)
    dump = STORED / f"{release}.dump.xz"
    dump.write_bytes(lzma.compress(plain.read_bytes()))
    (STORED / f"{release}.json.gz").write_bytes(gzip.compress(json.dumps(books, indent=0).encode(), mtime=0))
    print(f"Wrote {dump.name} ({dump.stat().st_size:,} bytes) and its reports.")


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    with temporary_home() as home:
        for name in OURS:
            os.environ.pop(name, None)
        os.environ.update(GRIDSETTLE_HOME=str(home), DJANGO_SETTINGS_MODULE="config.settings")
        store(project["version"], home)
