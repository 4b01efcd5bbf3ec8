"""Putting the reference market on file, and closing its first week with the real pipeline."""

from datetime import timedelta

import numpy as np
from django.db import connection, transaction

from crr import services
from crr.rules.arrays import MICROS
from crr.rules.blocks import BLOCKS
from crr.rules.book import Crrs
from settlements.billing.models import Statement
from settlements.billing.services import record_collateral
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_through
from settlements.kernel.money import from_cents
from settlements.kernel.months import ONE_DAY, add_months, each_day, month_label
from settlements.kernel.rulebook import ERCOT_2026
from settlements.markets.models import CounterParty, Participant
from settlements.markets.services import create_market
from settlements.store import copy_rows, insert_all
from tests.bench.reference import data
from tests.bench.reference.data import DAY, MONTH_STARTS, MONTHS, START, Shape

PRICE_DAYS, STATEMENT_DAYS = 40, 60
ADDER_DAYS = 3 * 365 + 60  # today's rules look back three years, and an adder's window a little further
SOLD = 50  # one CRR in so many is partly sold


def build(rulebook, size=1, crr_factor=1):
    """The market REF, closed through the day before DAY, with all that DAY needs on file."""
    shape = Shape.of(size, crr_factor)
    market = open_market(shape, rulebook)
    add_prices(
        market, shape, DAY - timedelta((ADDER_DAYS if rulebook == ERCOT_2026 else PRICE_DAYS) - 1), DAY
    )
    add_statements(market, DAY - timedelta(STATEMENT_DAYS - 1), DAY)
    _add_activity(market)
    # The CRRs come in last and settle the week in arrears, which spares four runs of credit over them.
    connection.cursor().execute("ANALYZE")
    run_through(market, DAY - 2 * ONE_DAY)
    add_crrs(market, shape)
    connection.cursor().execute("ANALYZE")
    run_through(market, DAY - ONE_DAY)
    return market


@transaction.atomic
def open_market(shape, rulebook, start=START, code="REF"):
    """CP0001 has the QSEs CP0001Q1 and CP0001Q2 and the CRRAH CP0001H. Invoices count as paid."""
    market = create_market(code, rulebook, start, settings={"payments.assume_paid": "true"})
    rng = np.random.default_rng(5)
    parties = insert_all([CounterParty(market=market, code=code) for code in data.party_codes(shape)])
    roles = {"Q1": "QSE", "Q2": "QSE", "H": "CRRAH"}
    insert_all(
        [
            Participant(market=market, counter_party=party, code=party.code + suffix, role=role)
            for party in parties
            for suffix, role in roles.items()
        ]
    )
    for index, party in enumerate(parties):
        dollars = rng.uniform(0.8, 2) * (2e6 + 1500 * shape.crrs / (index + 19))
        record_collateral(party, f"OPENING-{party.code}", start, from_cents(int(dollars) * 100), book=False)
    services.ensure_points(market, data.point_codes(shape))
    services.ensure_points(market, data.flowgate_codes(shape), "flowgate")
    return market


def add_prices(market, shape, first, last):
    days = list(each_day(first, last))
    for offset in range(0, len(days), 100):
        for kind, prices in (("dam", data.dam_prices), ("flowgate", data.flowgate_prices)):
            services.record_prices(
                market, kind, {day: prices(shape, day) for day in days[offset : offset + 100]}
            )


def add_statements(market, first, last):
    """The first QSE of each Counter-Party mostly buys, and the second mostly sells."""
    rng = np.random.default_rng(6)
    qses = list(market.participants.filter(role="QSE").order_by("code").values_list("pk", flat=True))
    usual = rng.lognormal(14, 1, len(qses)) * np.resize([1, -1], len(qses))
    rows = (
        (market.pk, qse, stream, day, "initial", from_cents(int(amount)))
        for day in each_day(first, last)
        for stream, share in (("DAM", 1), ("RTM", 0.3))
        for qse, amount in zip(qses, usual * share * rng.normal(1, 0.4, len(qses)), strict=True)
    )
    copy_rows(Statement, ["market", "participant", "stream", "operating_day", "run", "amount"], rows)


def add_crrs(market, shape):
    """One auction's awards and prices for each month, and then the sales."""
    holders = np.array(market.participants.filter(role="CRRAH").order_by("code").values_list("pk", flat=True))
    book = data.crrs(shape)
    book, sales = book.replace(owner=holders[book.owner]), []
    for month in range(MONTHS):
        auction = f"REF.{month_label(add_months(DAY, month))}"
        sheets = {
            (add_months(DAY, month), block): (
                np.arange(shape.points),
                data.shadow_prices(shape, month, block),
            )
            for block in range(len(BLOCKS))
        }
        services.record_auction_prices(market, auction, sheets)
        if len(bought := book[book.start == MONTH_STARTS[month]]):
            _, ids = services.record_crrs(market, "awards", services.NewCrrs(bought), auction=auction)
            sold = bought.replace(id=ids, end=MONTH_STARTS[month + 1] - 1, tenths=bought.tenths // 2)[::SOLD]
            sales.append(sold[sold.tenths > 0])
    sold = Crrs.concat(sales)
    services.record_awards(market, "REF.sales", Crrs.of(), sold.replace(micros=sold.micros + MICROS // 10))


def _add_activity(market):
    """Each QSE's load and generation in this month and the four before it."""
    rng = np.random.default_rng(7)
    lines = [
        f"{code},{month_label(add_months(DAY, -back))},{category},{rng.lognormal(10, 1):.1f}"
        for code in market.participants.filter(role="QSE").order_by("code").values_list("code", flat=True)
        for back in range(5)
        for category in ("load", "generation")
    ]
    content = "\n".join(["participant,month,category,mwh", *lines]).encode()
    run_import(market, "activity", [SourceFile("activity.csv", content)])
