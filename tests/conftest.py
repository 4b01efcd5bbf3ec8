"""Tests use DATABASE_URL's server if it is set, and otherwise an embedded one in a folder of their own."""

import gc
import os
import socket

import pytest
from django.conf import settings
from django.test import TransactionTestCase
from hypothesis import settings as hypothesis_settings

from config.runtime.embedded import Postgres
from config.settings import servers
from tests.support.database import ThrowawayPostgres, empty_tables, folder_in_memory, may_skip_triggers
from tests.support.effort import examples
from tests.support.processes import temporary_home

pytest_plugins = ["tests.support.cluster"]
SLOW_FIXTURES = {"migrated_home", "live_server"}  # real processes, and the browser's server
LONG_FOLDERS = ("access", "config", "console", "demo", "docs", "faults", "liquidation")

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=examples(60), database=None
)
hypothesis_settings.load_profile("seeded")

# No test, and no process that one starts, may reach ERCOT. This port is held, and refuses every caller.
NOT_ERCOT = socket.socket()
NOT_ERCOT.bind(("127.0.0.1", 0))
settings.ERCOT_URL = os.environ["GRIDSETTLE_ERCOT_URL"] = f"http://127.0.0.1:{NOT_ERCOT.getsockname()[1]}"
settings.FETCH_PAUSE_SECONDS, os.environ["GRIDSETTLE_FETCH_PAUSE_SECONDS"] = 0, "0"

settings.SECRET_KEY = "for tests only"
settings.PASSWORD_HASHERS = [  # the quick one first; the others still read real processes' passwords
    "django.contrib.auth.hashers.MD5PasswordHasher",
    *settings.PASSWORD_HASHERS,
]


@pytest.hookimpl(optionalhook=True, wrapper=True)
def pytest_xdist_auto_num_workers(config):
    """One more than the cores if there are tests with real processes, which spend much time waiting."""
    return (yield) + (config.option.markexpr != "not slow")


def pytest_itemcollected(item):
    if item.get_closest_marker("example") or SLOW_FIXTURES.intersection(item.fixturenames):
        item.add_marker(pytest.mark.slow)


def pytest_collection_modifyitems(items):
    """The longest files are dealt first, so that no core is left with one at the end."""
    items.sort(key=lambda item: item.path.parent.name not in LONG_FOLDERS)


def pytest_collection_finish():
    # Each full collection would search every module and test, and there would be hundreds of them.
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session")
def database_server():
    database = settings.DATABASES["default"]
    if database["HOST"] != str(Postgres(settings.HOME).sockets):
        yield
        return
    with temporary_home(folder_in_memory()) as home, ThrowawayPostgres(home).held():
        database["HOST"] = servers.database(home)["HOST"]
        yield


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix, database_server):
    options = settings.DATABASES["default"].setdefault("OPTIONS", {})
    options["options"] = "-c gridsettle.allow_truncate=on -c synchronous_commit=off"


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        quick = may_skip_triggers()
    with pytest.MonkeyPatch.context() as patch:
        if quick:
            patch.setattr(TransactionTestCase, "_fixture_teardown", lambda case: empty_tables())
        yield
