"""Keep a small database whose markets have stopped half-way through a close, for later releases to finish.

Run it with the code of the release that is to store them: `PYTHONPATH=CHECKOUT python THIS_FILE RELEASE`.
It uses only names that the first release had.
"""

import lzma
import os
import sys
from pathlib import Path

from tests.support.processes import OURS, temporary_home

STORED = Path(__file__).parent / "stored"
SUFFIX = ".half-closed.xz"
# For each market: the day that it stops in, the kind of part that it waits for, and how many are done.
STOPS = {"CREDIT": (9, "credit-part", 1), "REPOSSESS": (17, "liquidation.repossess", 0)}


def story():
    from tests.faults import scenario

    return scenario.ercot(seed=0, days=21)


def twin_of(code):
    """The market with the same history, whose close of that day has not begun."""
    return f"{code}_TWIN"


def store(release, home):
    import django

    django.setup()
    from config.cli import provided
    from django.core.management import call_command

    from config import backups
    from settlements.jobs.services import ask_to_close, perform, run_through
    from tests.faults.scenario import day

    split = story()
    split.settings["credit.part_size"] = "5"
    with provided("database"):
        call_command("migrate", verbosity=0)
        for code, (number, kind, done) in STOPS.items():
            run_through(split.load_ahead(twin_of(code)), day(number - 1))
            run_through(market := split.load_ahead(code), day(number - 1))
            perform((close := ask_to_close(market, day(number))).pk)
            parts = list(close.parts.filter(kind=kind, status="pending").order_by("pk"))
            assert len(parts) > done, f"{code} did not stop at {kind}"
            for part in parts[:done]:
                perform(part.pk)
        backups.back_up(plain := home / "books.dump")
    (STORED / f"{release}{SUFFIX}").write_bytes(lzma.compress(plain.read_bytes()))


if __name__ == "__main__":
    with temporary_home() as home:
        for name in OURS:
            os.environ.pop(name, None)
        os.environ.update(GRIDSETTLE_HOME=str(home), DJANGO_SETTINGS_MODULE="config.settings")
        store(sys.argv[1], home)
