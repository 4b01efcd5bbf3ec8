"""Matching a large bank statement on the reference market."""

from itertools import cycle, islice

from django.db.models import F

from settlements.banking.services.reconciliation import reconcile
from settlements.files.services.loading import run_import
from settlements.files.sources import SourceFile
from settlements.markets.checks import check_books
from tests.bench.harness import benchmark
from tests.bench.reference import DAY
from tests.support.bank_files import bai2, take

ENTRIES = 10_000


@benchmark("bank-statement")
def bank_statement(bench):
    """Of every ten entries, seven name an invoice, two name a participant, and one goes to suspense."""
    market = bench.market
    owing = market.invoices.filter(amount__gt=F("paid") + 100).order_by("number")
    entries = []
    for n, (number, code) in enumerate(
        islice(cycle(owing.values_list("number", "participant__code")), ENTRIES)
    ):
        clue = "NO DETAILS GIVEN" if n % 10 == 0 else f"FROM {code}" if n % 10 < 3 else f"INVOICE {number}"
        entries.append((f"1.{n % 100:02}", f"FED{n:08}", f"INCOMING WIRE {clue} SETTLEMENT"))
    text = bai2(DAY, *entries, opening=0)
    with bench.timed("A statement of 10,000 entries, matched and booked", target=10):
        log = take(market, text)
    bench.figure("Entries matched", log.counts["entries matched"], "rows", at_least=ENTRIES * 9 // 10)
    with bench.timed("The same statement again"):
        assert take(market, text).counts["already on file"] == ENTRIES
    with bench.timed("Its reconciliation"):
        assert reconcile(market, DAY).unexplained == 0
    assert check_books(market) == []


@benchmark("keyed-payments")
def keyed_payments(bench):
    """A file of payments, each of which names an invoice."""
    market = bench.market
    owing = market.invoices.filter(amount__gt=F("paid") + 100).order_by("number")
    rows = (
        f"W{n},{code},{DAY},1.{n % 100:02},{number}"
        for n, (number, code) in enumerate(
            islice(cycle(owing.values_list("number", "participant__code")), ENTRIES)
        )
    )
    file = SourceFile(
        "payments.csv", "\n".join(["reference,participant,date,amount,invoice", *rows]).encode()
    )
    with bench.timed("A file of 10,000 payments, booked"):
        assert run_import(market, "payments", [file]).counts["payments recorded"] == ENTRIES
    assert not market.payments.filter(unapplied__gt=0).exists()
