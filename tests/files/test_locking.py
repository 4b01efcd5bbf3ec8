"""An import holds the market's lock only while it writes."""

import tempfile
from dataclasses import replace
from datetime import date

import pytest
from django.db import connection, transaction

from crr.models import Crr
from settlements.files import importing, limits
from settlements.files.problems import BadFile
from settlements.files.services import SourceFile, attempts, run_import, submit_import
from settlements.jobs.services import perform
from settlements.markets.models import Market
from settlements.markets.services import lock
from tests.support.access import make_user
from tests.support.auctions import HOLDINGS
from tests.support.billing import pay
from tests.support.concurrency import elsewhere, locks_that_block_writers
from tests.support.markets import make_market, make_participant

MON = date(2025, 6, 2)
PAYMENTS = "reference,participant,date,amount"
PRICES = "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice"
CRR = "1,A,OBL,N,S,2025-07-01,2025-07-31,PeakWD,5,0"


def file(*lines):
    return SourceFile("f.csv", "\n".join(lines).encode())


def one_payer():
    market = make_market()
    make_participant(market, "A")
    return market


def from_the_shell(market, kind, files, **options):
    try:
        run_import(market, kind, files, **options)
    except BadFile as error:
        assert market.imports.latest("pk").error == str(error)
    return market.imports.latest("pk")


def uploaded(market, kind, files, **options):
    log = submit_import(market, kind, files, make_user("superuser"), **options)
    perform(log.job_id)
    log.refresh_from_db()
    return log


both_ways = pytest.mark.parametrize("way", [from_the_shell, uploaded])


@both_ways
def test_a_payment_goes_through_while_each_file_is_read(transactional_db, monkeypatch, way):
    market, real, in_transaction = one_payer(), attempts.read_tables, []

    def interrupted(*args, **options):
        in_transaction.append(connection.in_atomic_block)
        elsewhere(lambda: pay(Market.objects.get().participants.get(), MON, 1))
        return real(*args, **options)

    monkeypatch.setattr(attempts, "read_tables", interrupted)
    log = way(market, "payments", [file(PAYMENTS, f"F{n},A,2025-06-02,10") for n in (1, 2)])

    assert (log.status, log.counts, in_transaction) == ("done", {"payments recorded": 2}, [False, False])
    assert sorted(market.payments.values_list("amount", flat=True)) == [1, 1, 10, 10]


@pytest.mark.slow
@both_ways
def test_bad_files_and_dry_runs_are_answered_while_a_writer_holds_the_books(transactional_db, way):
    market = one_payer()

    def answers():
        own = Market.objects.get()
        refused = [
            ("payments", file("these,are", "no,payments")),
            ("payments", file(PAYMENTS, "F1,A,2025-06-02,1O", "F2,NOBODY,2025-06-02,1")),
            ("payments", file(PAYMENTS, "F1,A,2025-06-02,1", "F1,A,2025-06-02,2")),
            ("dam-prices", file(PRICES, "2025-06-02,25,N,1")),
            ("crr-holdings", file(HOLDINGS, CRR.replace(",N,S,", ",N,N,"))),
        ]
        tried = [
            ("payments", file(PAYMENTS, "F1,A,2025-06-02,1")),
            ("dam-prices", file(PRICES, "2025-06-02,1,N,1")),
            ("crr-holdings", file(HOLDINGS, CRR)),
        ]
        return (
            [way(own, kind, [source]) for kind, source in refused],
            [way(own, kind, [source], dry_run=True) for kind, source in tried],
        )

    with transaction.atomic():
        lock(market)
        refused, tried = elsewhere(answers)

    assert [[problem.row for problem in log.problem_list] for log in refused[1:]] == [[2, 3], [3], [2], [2]]
    assert {log.status for log in refused} == {"failed"} and {log.status for log in tried} == {"done"}
    what = ("payments recorded", "prices recorded", "CRRs recorded")
    assert [log.counts[name] for log, name in zip(tried, what, strict=True)] == [1, 1, 1]
    assert not (market.payments.exists() or market.price_days.exists() or Crr.objects.exists())


def test_a_dry_run_sees_what_is_on_file_and_holds_nothing(transactional_db, monkeypatch):
    market, kind, held = one_payer(), importing.find_kind("crr-holdings"), []
    run_import(market, kind.name, [file(HOLDINGS, CRR)])

    def load(run, table):
        kind.load(run, table)
        held.append(locks_that_block_writers())

    monkeypatch.setitem(importing._KINDS, kind.name, replace(kind, load=load))
    log = run_import(market, kind.name, [file(HOLDINGS, CRR, f"2{CRR[1:]}")], dry_run=True)

    assert (log.counts["CRRs recorded"], held, Crr.objects.count()) == (1, [[]], 1)


def test_a_kind_that_does_not_declare_its_bulk_tables_still_has_dry_runs(db, monkeypatch, caplog):
    market, kind = one_payer(), importing.find_kind("crr-holdings")
    declared = run_import(market, kind.name, [file(HOLDINGS, CRR)], dry_run=True)
    monkeypatch.setitem(importing._KINDS, kind.name, replace(kind, writes=()))

    log = run_import(market, kind.name, [file(HOLDINGS, CRR)], dry_run=True)

    assert log.counts == declared.counts and log.counts["settlement points created"] == 2
    assert "does not declare" in caplog.text and not Crr.objects.exists()


def test_rows_over_the_memory_limit_wait_on_disk_and_are_cleared_away(db, monkeypatch, tmp_path):
    market, kind, on_disk = one_payer(), importing.find_kind("payments"), []

    def load(run, table):
        on_disk.append(len(list(tmp_path.glob("*/*.arrow"))))
        kind.load(run, table)

    monkeypatch.setitem(importing._KINDS, kind.name, replace(kind, load=load))
    monkeypatch.setattr(limits, "PARSED_BYTES", 0)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    run_import(market, kind.name, [file(PAYMENTS, f"F{n},A,2025-06-02,{n}.01") for n in (1, 2)])

    assert on_disk == [2, 2] and list(tmp_path.iterdir()) == []
    assert [str(payment.amount) for payment in market.payments.order_by("pk")] == ["1.01", "2.01"]
