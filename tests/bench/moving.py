"""Books moving in."""

from datetime import timedelta

import numpy as np
import polars as pl

from settlements.billing.rules import RUNS, statement_lag
from settlements.billing.services.history import calendar_invoice_date
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import Day, run_through
from settlements.kernel.months import ONE_DAY, each_day
from tests.bench.harness import benchmark
from tests.bench.reference import START, Shape
from tests.bench.reference.market import open_market

HISTORY_DAYS = 180


@benchmark("moving-in", reference=None)
def moving_in(bench):
    """180 days of the reference market's statements, open invoices and balances, and the first close."""
    market = open_market(Shape.of(bench.size), "ercot-classic")
    qses = list(market.participants.filter(role="QSE").order_by("code").values_list("code", flat=True))
    history = _statements(market, qses)
    # The last four days of DAM invoices are still unpaid.
    dates = [(START - timedelta(back), START + timedelta(6 - back)) for back in (1, 2, 3, 6)]
    invoices = [
        f"OLD-{issued}-{code},{code},DAM,{issued},{due},{1000 if place % 2 else -1000}"
        for issued, due in dates
        for place, code in enumerate(qses)
    ]
    files = {
        "statements": history.write_csv(float_precision=2),
        "open-invoices": "\n".join(["invoice,participant,stream,issued,due,amount", *invoices]),
        "opening-balances": "\n".join(["account,amount", *(f"prepaid:{code},-25" for code in qses)]),
    }
    with bench.timed(f"{history.height:,} statements move in, through the first close", target=60):
        for kind, text in files.items():
            run_import(market, kind, [SourceFile(f"{kind}.csv", text.encode())])
        run_through(market, START)
    assert market.items.exclude(settled=None).count() == history["settled"].sum()
    assert market.credit_results.filter(closing=True, date=START).count() == len(qses) // 2


def _statements(market, qses):
    """Every run that has come by the start. Those on an earlier invoice are settled."""
    today = Day(market, START)
    runs = [
        (stream, run, day, calendar_invoice_date(stream, run, day, None, today) < START)
        for day in each_day(START - timedelta(HISTORY_DAYS), START - ONE_DAY)
        for stream, run in (("DAM", "initial"), *(("RTM", run) for run in RUNS))
        if day + statement_lag(stream, run, today.rules) <= START
    ]
    frame = pl.DataFrame(runs, ["stream", "run", "operating_day", "settled"], orient="row")
    frame = frame.join(pl.DataFrame({"participant": qses}), how="cross")
    return frame.with_columns(amount=np.random.default_rng(8).normal(0, 12_000, frame.height))
