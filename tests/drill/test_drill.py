import io
from datetime import date
from decimal import Decimal

import fastexcel
import numpy as np
import polars as pl
import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection

from credit.drill.rules import acl_after, align_hours
from credit.drill.services import request_drill
from crr.rules.blocks import hour_endings
from crr.rules.settlement import DayPrices
from settlements.files.services import run_import
from settlements.jobs.services import run_due, run_through
from settlements.kernel.errors import UserError
from settlements.kernel.rulebook import Rulebook
from settlements.markets.checks import check_books
from tests.support.access import Api
from tests.support.billing import bill, post_collateral
from tests.support.crr import hold, load, real_files, rows_of, set_prices
from tests.support.markets import make_market, make_participant

MON, TUE, WED, THU = (date(2025, 6, day) for day in range(2, 6))
STORM = date(2021, 2, 15)


def books():
    """A digest of every table but the drill's own, the job that ran it, and who asked."""
    tables = [m._meta.db_table for m in apps.get_models() if m._meta.app_label != "drill"]
    found = {}
    with connection.cursor() as cursor:
        for table in set(tables) - {"jobs_job"}:
            cursor.execute(f"SELECT count(*), sum(hashtext(t::text)) FROM {table} t")
            found[table] = cursor.fetchone()
    return found


def drilled(market, *codes, **replay):
    run_due(market)
    before = books()
    drill = request_drill(market, list(market.counter_parties.filter(code__in=codes)), **replay)
    run_due(market)
    drill.refresh_from_db()
    assert drill.status == "done", drill.job.error
    assert books() == before
    return drill


def three_parties(**settings):
    """BAD owes 1,000 on an invoice and 500 unbilled, is owed 200, and has 300 of collateral."""
    market = make_market(settings=settings)
    bad, seller = make_participant(market, "BAD"), make_participant(market, "BADGEN", counter_party="BAD")
    big, small = make_participant(market, "BIG"), make_participant(market, "SMALL")
    for party, amount in ((bad, 300), (big, 5000), (small, 200)):
        post_collateral(party.counter_party, MON, amount)
    for participant, day, amount in (
        (bad, MON, 1000),
        (big, MON, -2000),
        (seller, MON, -200),
        (bad, WED, 500),
    ):
        bill(participant, day, amount)
    load(
        market, "activity", "participant,month,category,mwh", "BIG,2025-05,load,300", "SMALL,2025-05,load,100"
    )
    run_through(market, WED)
    return market


@pytest.mark.parametrize("assume_paid", ["false", "true"])
def test_a_drill_shows_the_loss_the_shares_and_who_goes_over_and_changes_no_books(db, assume_paid):
    market = three_parties(**{"payments.assume_paid": assume_paid})

    drill = drilled(market, "BAD")

    [row] = rows_of(market, "drill")
    assert [row[name] for name in ("unpaid", "collateral_drawn", "set_off", "loss")] == [1500, 300, 200, 1000]
    shares = {
        row["participant"]: (row["max_activity"], row["net_creditors"])
        for row in rows_of(market, "drill-shares")
    }
    assert shares == {"BIG": (750, 1000), "SMALL": (250, 0)}
    over = [
        (row["method"], row["counter_party"], row["acl_after"]) for row in rows_of(market, "drill-limits")
    ]
    assert over == [("load_ratio", "SMALL", -50), ("max_activity", "SMALL", -50)]
    assert drill.impacts.get(method="max_activity", counter_party__code="BIG").short_paid == 500
    assert check_books(market) == []


@pytest.mark.slow
def test_the_drills_loss_is_what_a_real_default_then_costs(db):
    market = three_parties(**{"credit.calls": "false"})
    drill = drilled(market, "BAD")
    run_through(market, date(2025, 6, 16))
    assert [row["outstanding"] for row in rows_of(market, "defaults")] == [drill.loss]


def test_a_defaulter_whose_collateral_covers_it_costs_nothing(db):
    market = three_parties()
    post_collateral(market.counter_parties.get(code="BAD"), THU, 10_000)
    drill = drilled(market, "BAD")
    assert (drill.loss, drill.shares.count(), drill.defaulters.get().collateral_drawn) == (0, 0, 1500)


@pytest.mark.parametrize("rulebook", ["ercot-classic", "ercot-2026", "pjm"])
def test_replayed_prices_are_billed_to_the_holders_of_todays_crrs(db, rulebook):
    market = make_market(rulebook=rulebook)
    hold(market, "LONG", MON, TUE, mw=2)
    hold(market, "SHORT", MON, TUE, source="B", sink="A")
    hold(market, "SHORT", MON, TUE, sink="NEW")
    set_prices(market, STORM, A=9000, B=8000)

    drill = drilled(market, "LONG", replay_from=STORM, replay_to=date(2021, 2, 16))

    assert drill.loss == 2 * 16 * 1000
    assert drill.impacts.get(method="net_creditors").replay == -16 * 1000
    assert drill.notes[:2] == [
        "1 days have no prices and are left out; the first is 2021-02-16.",
        "1 of 3 CRRs lack a historical price on some day, and count 0 there.",
    ]


def test_prices_follow_the_hour_ending_across_clock_changes():
    spring, autumn = date(2021, 3, 14), date(2025, 11, 2)
    prices = DayPrices(spring, np.array(hour_endings(spring))[:, None], None, 1)
    assert align_hours(prices, autumn).points[:6, 0].tolist() == [1, 2, 2, 2, 4, 5]


@pytest.mark.parametrize(
    ("rulebook", "lien", "expected"),
    [("ercot-classic", False, 970), ("ercot-classic", True, 870), ("ercot-2026", False, 912)],
)
def test_a_negative_eal_cushions_a_survivor_as_its_rulebook_says(rulebook, lien, expected):
    terms = {"acl": Decimal(1000), "eal": Decimal(-100), "mce": Decimal(0)}
    assert acl_after(terms, lien, Decimal(50), Decimal(80), Rulebook(rulebook, {})) == expected


@pytest.mark.parametrize(
    ("replay", "message"),
    [
        ({"replay_from": STORM}, "both its first and its last day"),
        ({"replay_from": TUE, "replay_to": MON}, "runs forward"),
        ({"replay_from": STORM, "replay_to": STORM, "replay_onto": STORM}, "from the open day"),
        ({"replay_from": STORM, "replay_to": STORM}, "No DAM prices are on file"),
    ],
)
def test_a_replay_that_cannot_run_is_refused(db, replay, message):
    market = make_market()
    with pytest.raises(UserError, match=message):
        request_drill(market, [make_participant(market, "X").counter_party], **replay)


@pytest.mark.slow
def test_the_command_and_the_api_run_the_same_drill(db):
    market, shown = three_parties(), io.StringIO()
    call_command("drill", "BAD", stdout=shown, stderr=io.StringIO())
    assert "1,000.00" in shown.getvalue().replace("1000.00", "1,000.00") and "SMALL" in shown.getvalue()
    with pytest.raises(CommandError, match="no Counter-Party 'NOBODY'"):
        call_command("drill", "NOBODY")

    analyst = Api("credit-analyst")
    assert analyst.post("drills", defaulters=["BAD"]).status_code == 202
    run_due(market)
    assert [(row["status"], row["loss"]) for row in analyst.rows("drills")] == [("done", "1000.00")] * 2
    assert Api("participant", market.counter_parties.get(code="BIG")).get("drills").status_code == 403


@pytest.mark.slow
def test_february_2021_replayed_against_the_real_july_2025_book(db):
    [workbook], [base_loading] = (
        real_files("data/prices/*2021.xlsx"),
        real_files("data/auctions/*BaseLoading*"),
    )
    market = make_market(start=date(2025, 7, 1))
    run_import(market, "dam-prices", [workbook])
    run_import(market, "crr-holdings", [base_loading])
    expected = _february_by_hand(workbook, base_loading)
    worst = max(expected, key=expected.get)

    drill = drilled(market, worst, replay_from=date(2021, 2, 1), replay_to=date(2021, 2, 28))

    assert drill.loss > 100_000
    assert float(drill.loss) == pytest.approx(expected[worst], abs=0.15)  # 28 roundings
    replayed = drill.impacts.filter(method="gross_dollars").values_list("counter_party__code", "replay")
    assert {code: float(amount) for code, amount in replayed if amount} == pytest.approx(
        {code: amount for code, amount in expected.items() if code != worst and round(amount, 2)}, abs=0.15
    )
    assert sum(drill.shares.filter(method="gross_dollars").values_list("amount", flat=True)) == drill.loss


def _february_by_hand(workbook, base_loading):
    """What each holder of hub and zone CRRs owes, with 1 to 28 February standing for 1 to 28 July."""
    sheet = fastexcel.read_excel(workbook).load_sheet("Feb").to_polars()
    day, hour = pl.col("Delivery Date").str.slice(3, 2).cast(int), pl.col("Hour Ending").str.head(2).cast(int)
    weekend = day.is_in([4, 5, 6, 12, 13, 19, 20, 26, 27])
    block = pl.when(~hour.is_between(7, 22)).then(pl.lit("Off-peak")).when(weekend).then(pl.lit("PeakWE"))
    prices = sheet.select(
        day=day,
        hour=hour,
        TimeOfUse=block.otherwise(pl.lit("PeakWD")),
        point="Settlement Point",
        price="Settlement Point Price",
    )
    hours = (
        pl.read_csv(base_loading, infer_schema_length=None)
        .join(prices, left_on=["Source", "TimeOfUse"], right_on=["point", "TimeOfUse"])
        .join(prices, left_on=["Sink", "day", "hour"], right_on=["point", "day", "hour"], suffix="_sink")
    )
    spread = pl.col("price_sink") - pl.col("price")
    value = pl.when(HedgeType="OPT").then(spread.clip(0)).otherwise(spread)
    return dict(hours.group_by("AccountHolder").agg(-(value * pl.col("MW")).sum()).rows())
