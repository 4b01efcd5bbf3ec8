"""However an import goes wrong, it ends with a plain message and keeps nothing."""

from dataclasses import replace

import pytest
from django.db import OperationalError
from polars.exceptions import PanicException

from settlements.files import importing
from settlements.files.problems import BadFile
from settlements.files.services import SourceFile, submit_import
from settlements.jobs.services import retry, run_due
from settlements.kernel.errors import UserError
from tests.support.access import make_user
from tests.support.files import imported
from tests.support.markets import make_market


@pytest.fixture
def market(db):
    return make_market()


def uploaded(market, text, **options):
    files = [SourceFile("f.csv", text.encode())]
    log = submit_import(market, "counter-parties", files, make_user("credit-analyst"), options=options)
    run_due(market)
    log.refresh_from_db()
    return log


def break_the_kind(monkeypatch, error):
    kind = importing.find_kind("counter-parties")

    def load(run, table):
        kind.load(run, table)
        raise error

    monkeypatch.setitem(importing._KINDS, kind.name, replace(kind, load=load))


@pytest.mark.parametrize(("encoding", "half"), [("unicode_escape", r"\ud800"), ("utf-7", "+2AA-")])
def test_half_a_character_is_refused(market, encoding, half):
    with pytest.raises(BadFile, match=f"is not valid {encoding} text"):
        imported(market, "counter-parties", f"code\nA{half}\n", options={"encoding": encoding})
    assert uploaded(market, f"code\nA{half}\n", encoding=encoding).status == "failed"


def test_half_a_character_in_an_option_is_refused(market):
    with pytest.raises(BadFile, match=r"there is no text encoding|is not valid"):
        imported(market, "counter-parties", "code\nA\n", options={"encoding": "x\udcff"})


@pytest.mark.parametrize("error", [KeyError("x"), PanicException("x"), MemoryError()])
def test_an_unexpected_error_ends_the_import(market, monkeypatch, error):
    break_the_kind(monkeypatch, error)
    with pytest.raises(UserError, match=type(error).__name__):
        imported(market, "counter-parties", "code\nA\n")
    log = uploaded(market, "code\nA\n")
    assert (log.status, log.counts) == ("failed", {})
    assert not market.counter_parties.exists()


def test_an_upload_fails_with_its_job_and_runs_when_that_is_retried(market, monkeypatch, settings):
    settings.JOB_MAX_ATTEMPTS = 1
    with monkeypatch.context() as broken:
        break_the_kind(broken, OperationalError("timed out"))
        log = uploaded(market, "code\nA\n")
    assert (log.status, log.job.status) == ("failed", "failed")
    retry(log.job)
    run_due(market)
    log.refresh_from_db()
    assert (log.status, log.error, market.counter_parties.count()) == ("done", "", 1)
