"""Undoing a large import of payments on the reference market."""

from itertools import cycle, islice

from django.db.models import F, Sum

from settlements.billing.services.corrections import record_correction
from settlements.files.services import SourceFile, run_import
from settlements.markets.checks import check_books
from tests.bench.harness import benchmark
from tests.bench.reference import DAY

PAYMENTS = 10_000


@benchmark("undo-import")
def undo_import(bench):
    """10,000 payments, each of which has paid part of an invoice, are reversed together."""
    market = bench.market
    owing = market.invoices.filter(amount__gt=F("paid") + 100).order_by("number")
    payers = list(owing.values_list("participant__code", flat=True))
    rows = [f"WRONG-{n},{code},{DAY},1.25" for n, code in enumerate(islice(cycle(payers), PAYMENTS))]
    text = "\n".join(["reference,participant,date,amount", *rows])
    paid = market.invoices.aggregate(Sum("paid"))
    with bench.timed("10,000 payments, imported and applied"):
        log = run_import(market, "payments", [SourceFile("payments.csv", text.encode())])
    with bench.timed("An import of 10,000 payments, undone", target=10):
        correction, _ = record_correction(market, "UNDO", "undo_import", str(log.pk), "The wrong file")
    bench.figure("Applications reversed", correction.applications.count(), "rows", at_least=PAYMENTS)
    assert market.invoices.aggregate(Sum("paid")) == paid
    assert check_books(market) == []
