"""Tests use DATABASE_URL's server if it is set, and otherwise an embedded one in a folder of their own."""

import gc

import pytest
from django.conf import settings
from hypothesis import settings as hypothesis_settings

from config.embedded import Postgres
from config.settings import servers
from tests.support.processes import temporary_home

pytest_plugins = ["tests.support.cluster"]
SLOW_FOLDERS = ("access", "config", "console", "faults", "liquidation")

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None
)
hypothesis_settings.load_profile("seeded")

settings.SECRET_KEY = "for tests only"
settings.PASSWORD_HASHERS = [  # the quick one first; the others still read real processes' passwords
    "django.contrib.auth.hashers.MD5PasswordHasher",
    *settings.PASSWORD_HASHERS,
]


@pytest.hookimpl(optionalhook=True, wrapper=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since tests with real processes spend much of their time waiting."""
    return (yield) + 1


def pytest_collection_modifyitems(items):
    """The longest files are dealt first, so that no core is left with one at the end."""
    items.sort(key=lambda item: item.path.parent.name not in SLOW_FOLDERS)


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
    with temporary_home() as home, Postgres(home).held():
        database["HOST"] = servers.database(home)["HOST"]
        yield


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix, database_server):
    options = settings.DATABASES["default"].setdefault("OPTIONS", {})
    options["options"] = "-c gridsettle.allow_truncate=on -c synchronous_commit=off"
