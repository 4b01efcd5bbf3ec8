"""Clearing on a real broker and worker."""

from contextlib import closing

from django.db import connection, transaction

from settlements.jobs.models import Job
from settlements.jobs.services import ask_to_close
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from tests.support.auctions import BIDS, calendar, day, holdings, market_with, one_line, table
from tests.support.crr import load
from tests.support.processes import eventually

# Whoever gives a clearing a new status then waits, with all its work uncommitted, for that status's gate.
GATES = """
    CREATE FUNCTION wait_at_gate() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN PERFORM pg_advisory_xact_lock(hashtext(NEW.status), 0); RETURN NULL; END $$;
    CREATE TRIGGER gate AFTER UPDATE ON auctions_clearingrun FOR EACH ROW EXECUTE FUNCTION wait_at_gate()
"""


def shut_gate(cluster, status):
    gate = cluster.sql()
    gate.execute("SELECT pg_advisory_xact_lock(hashtext(%s), 0)", [status])
    return closing(gate)


def waits_at(gate):
    with connection.cursor() as cursor:
        query = "SELECT FROM pg_locks WHERE NOT granted AND %s = ANY(pg_blocking_pids(pid))"
        cursor.execute(query, [gate.info.backend_pid])
        return cursor.rowcount > 0


@transaction.atomic
def line_with_a_seller():
    """The third one-line auction of the rules: 20 MW are bought and 10 sold, at $15 for 352 hours."""
    market = market_with("2025-06-24", "XYZ", limit=10_000_000, auctions__monthly_share="100%")
    calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-06-24,2025-06-26,2025-06-27")
    one_line(market, 100)
    holdings(market, "1,Z,OBL,A,B,2025-07-01,2025-07-31,PeakWD,90,0")
    limits = (f"JUL,{party},2025-06-23,5000000" for party in "XY")
    load(market, "auction-limits", "auction,counter_party,date,amount", *limits)
    bids = "X,BUY,OBL,A,B,PeakWD,150,10", "Y,BUY,OBL,A,B,PeakWD,20,20", "Z,SELL,OBL,A,B,PeakWD,90,15"
    load(market, "auction-bids", BIDS, *(f"JUL,1,{bid}" for bid in bids))
    return market


def test_a_worker_killed_while_clearing_and_again_while_posting_awards_everything_once(cluster):
    with cluster.sql() as sql:
        sql.execute(GATES)
    market = line_with_a_seller()
    runs = market.auctions.get().runs.values_list("status", flat=True)

    with shut_gate(cluster, "posted") as posting:
        with shut_gate(cluster, "solved") as solving:
            ask_to_close(market, day("2025-06-30"))
            eventually(lambda: waits_at(solving), "the solve")
            cluster.worker.restart()  # by SIGKILL, and then as its process manager would
            assert list(runs.all()) == ["queued"]
        eventually(lambda: waits_at(posting), "the posting")
        cluster.worker.restart()
        assert list(runs.all()) == ["solved"]
        assert table(market, "auction-bids", "awarded_mw") == ["", "", ""]

    eventually(Market.objects.filter(pk=market.pk, business_date__gt="2025-06-30").exists, "the last close")
    eventually(lambda: not market.jobs.exclude(status=Job.Status.DONE).exists(), "the end of every job")
    market.refresh_from_db()
    assert market.jobs.get(kind="auction.clear").claims > 1
    assert list(runs.all()) == ["posted"]
    assert table(market, "auction-bids", "awarded_mw") == ["0.0", "20.0", "10.0"]
    assert table(market, "crr-positions", "participant", "mw") == ["Y,20.0", "Z,80.0"]
    assert table(market, "invoices", "participant", "amount") == ["Y,105600.00", "Z,-52800.00"]
    assert table(market, "auction-constraints", "shadow_price") == ["15.000000"]
    assert check_books(market) == []
