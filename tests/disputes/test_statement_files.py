"""The operator's statements, as ERCOT's XML or as a table, in `statements` and `operator-figures`."""

from datetime import date
from decimal import Decimal as D

import pytest

from settlements.billing.services.corrections import record_correction
from settlements.files.services import run_import
from settlements.kernel.errors import UserError
from tests.support.crr import load, real_files, rows_of, zipped
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db
ROWS = "participant,stream,operating_day,charge_type,hour_ending,interval,repeated_hour,amount"


@pytest.fixture
def market(db):
    market = make_market(date(2025, 6, 2), "ercot-2026")
    make_participant(market, "XONE")
    return market


def xml(amount, kind="RTM INITIAL", channel=1, day="06/02/2025", intervals=(), total=None, history=()):
    periods = "".join(
        f"<Interval><IntervalEnding>{end}</IntervalEnding><IntervalValue>{value}</IntervalValue>"
        f"<NUM>{number}</NUM></Interval>"
        for end, value, number in intervals
    )
    earlier = "".join(f"<History><PrevStatementType>{one}</PrevStatementType></History>" for one in history)
    return f"""<Statement xmlns="urn:made-up"><AccountSection><MarketType>{kind[:3]}</MarketType>
        <OperatingDay>{day}</OperatingDay><StatementType>{kind}</StatementType><Channel>{channel}</Channel>
        <AccountID>XONE</AccountID></AccountSection><DataSection><ChargeType><AmountCode>RTEIBILLAMT</AmountCode>
        <BillingDetails><Activity>Previous</Activity><Amount>1</Amount></BillingDetails>
        <BillingDetails><Activity>Current</Activity><Amount>{amount}</Amount></BillingDetails>{periods}
        </ChargeType></DataSection><Summary>{earlier}<CurrentDollars>
        <StatementTotal>{total or amount}</StatementTotal></CurrentDollars></Summary></Statement>"""


def placed(market):
    [cents] = market.operator_statements.latest("pk").lines.values()
    return len(cents), {place: one for place, one in enumerate(cents) if one}


@pytest.mark.parametrize("kind", ["statements", "operator-figures", "operator-statements"])
def test_the_sample_statement(market, kind):
    files = real_files("cases/files/statement-ercot.xml")
    run_import(market, kind, files)
    assert run_import(market, kind, files).counts["already on file"] == 1
    stored = market.statements if kind == "statements" else market.operator_statements
    found = stored.values_list("participant__code", "stream", "operating_day", "amount")
    assert list(found) == [("XONE", "DAM", date(2025, 6, 2), D(-800))]
    if kind != "statements":
        assert [(row["term"], row["operator"]) for row in rows_of(market, "shadow")] == [
            ("DAM statement", -800)
        ]


@pytest.mark.parametrize("kind", ["statements", "operator-figures"])
def test_a_zip_of_runs_and_channels(market, kind):
    files = [
        *(xml(100), xml(130, "RTM FINAL", 2), xml(131, "RTM FINAL", 3, history=["INITIAL", "FINAL"])),
        *(xml(90, "RTM TRUE-UP", 4), xml(5, "DAM"), xml(6, "DAM", 2)),
    ]
    run_import(market, kind, [zipped("all.zip", {f"{n}.xml": [one] for n, one in enumerate(files)})])
    stored = market.statements if kind == "statements" else market.operator_statements
    assert list(stored.order_by("pk").values_list("run", "version", "amount")) == [
        *(("initial", 1, 100), ("final", 1, 130), ("final", 2, 131), ("true_up", 1, 90)),
        *(("initial", 1, 5), ("resettlement", 1, 6)),
    ]


@pytest.mark.parametrize("kind", ["statements", "operator-figures"])
def test_what_does_not_add_up_is_refused(market, kind):
    for text, cause in (
        (xml(100, total=101), r"add up to \$100.00, but its StatementTotal is \$101.00"),
        (xml(100, intervals=[("00:15", 99, 1)]), r"intervals of RTEIAMT add up to \$99.00"),
        (xml(1, day="03/09/2025", intervals=[("02:15", 1, "")]), "not among those of the 23 hours"),
        (xml("ten"), "Amount 'ten'"),
        (xml(1).replace("XONE", "NOBODY"), "no participant 'NOBODY'"),
        (xml(1)[:-4], "not valid XML"),
    ):
        with pytest.raises(UserError, match=cause):
            load(market, kind, text)
    assert not (market.statements.exists() or market.operator_statements.exists())


def test_the_clock_changes(market):
    load(market, "operator-figures", xml(3, day="11/02/2025", intervals=[("01:15", 1, ""), ("01:15", 2, "")]))
    assert placed(market) == (100, {4: 100, 8: 200})
    load(market, "operator-figures", xml(4, day="11/02/2025", intervals=[("01:15", 4, 9)]))
    assert placed(market) == (100, {8: 400})
    load(market, "operator-figures", xml(5, day="03/09/2025", intervals=[("03:15", 5, 9)]))
    assert placed(market) == (92, {8: 500})
    load(market, "operator-figures", ROWS, "XONE,DAM,2025-11-02,A,2,,Y,1", "XONE,DAM,2025-11-02,A,24,,,2")
    assert placed(market) == (25, {2: 100, 24: 200})
    with pytest.raises(UserError, match="has no hour ending 3"):
        load(market, "operator-figures", ROWS, "XONE,DAM,2025-03-09,A,3,,,1")


def test_a_tables_totals_are_checked_and_a_correction_can_be_undone(market):
    lines = ["XONE,RTM,2025-06-02,A,1,1,,4", "XONE,RTM,2025-06-02,B,,,,6"]
    for extra, cause in (
        (",,,,11", r"add up to \$10.00"),
        ("A,,,,5", r"add up to \$4.00"),
        ("B,,,,6", "twice"),
    ):
        with pytest.raises(UserError, match=cause):
            load(market, "operator-figures", ROWS, *lines, f"XONE,RTM,2025-06-02,{extra}")
    load(market, "operator-figures", ROWS, *lines, "XONE,RTM,2025-06-02,Total,,,,10")
    log = load(market, "operator-figures", ROWS, lines[0])
    standing = market.operator_statements.filter(status="current").values_list("amount", flat=True)
    assert (log.counts, standing.get()) == ({"statements corrected": 1}, 4)
    record_correction(market, "U1", "undo_import", str(log.pk), "Half a file")
    assert standing.get() == 10
