"""Files of determinants: their shapes, the clock changes, and what is wrong with them."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from settlements.energy.services.determinants import determinant_days, load_determinants
from settlements.files.reporting import build
from settlements.files.services import SourceFile, run_import
from settlements.kernel.errors import UserError
from settlements.markets.services import change_setting
from tests.bench import _energy_day
from tests.support.access import Api, approve
from tests.support.corrections import correct
from tests.support.crr import load, rows_of
from tests.support.defaults import Desk
from tests.support.energy import price, set_types
from tests.support.files import workbook
from tests.support.markets import make_market, make_participant

DAY, SPRING, AUTUMN = date(2025, 6, 2), date(2025, 3, 9), date(2025, 11, 2)
LONG = "participant,name,operating_day,hour_ending,interval,point,value"
METER = {"participant": "L", "name": "rtaml", "point": "Z"}
AWARD = METER | {"name": "DAEP"}


@pytest.fixture
def market(db):
    market = make_market()
    for code in "LT":
        make_participant(market, code)
    make_participant(market, "H", "CRRAH")
    set_types(market, Z="LZ", N="RN")
    return market


def held(market, day=DAY, name="RTAML", row=0):
    return (load_determinants(market, day)[name].values[row] / 1e6).tolist()


def wide(market, day, headers, values, options=METER, **more):
    lines = (",".join(map(str, cells)) for cells in (["Date", *headers], [day, *values]))
    file = SourceFile("w.csv", "\n".join(lines).encode())
    return run_import(market, "determinants", [file], options=options | more)


def times(first, last, step=15):
    return [f"{n * step // 60:02d}:{n * step % 60:02d}" for n in range(first, last + 1)]


def upto(last, first=1):
    return list(range(first, last + 1))


def test_each_value_is_read_back_with_its_import_file_and_row(market):
    first = load(
        market, "determinants", LONG, f"L,RTAML,{DAY},1,1,Z,24", f"L,RTAML,{DAY},1,2,Z,-1.5", name="a.csv"
    )
    second = load(market, "determinants", LONG, f"L,RTAML,{DAY},1,2,Z,7", name="b.csv", as_version=2)
    assert second.counts == {"values recorded": 0, "values corrected": 1}

    def shown(**params):
        rows = rows_of(market, "determinants", DAY, **params)
        return [(r["interval"], r["value"], r["version"], r["import"], r["file"], r["row"]) for r in rows]

    assert shown() == [(1, 24, 1, first.pk, "a.csv", 2), (2, 7, 2, second.pk, "b.csv", 2)]
    assert shown(replaced="Y")[1] == (2, Decimal("-1.5"), 1, first.pk, "a.csv", 3)
    again = run_import(
        market, "determinants", [SourceFile("r.csv", build("determinants", market, date=DAY).render("csv"))]
    )
    assert again.counts == {"values recorded": 0, "values already on file": 2}


@pytest.mark.parametrize(
    ("day", "headers", "values", "options"),
    [
        (DAY, [f"INT{n:03d}" for n in upto(100)], [*upto(96), "", "", 0, 0], {}),
        (DAY, upto(96), upto(96), {}),
        (DAY, times(1, 96), upto(96), {}),
        (DAY, times(0, 95), upto(96), {"midnight": "first"}),
        (DAY, [*times(1, 95), "00:00"], upto(96), {"midnight": "last"}),
        (SPRING, upto(96), [*upto(92), "", "", "", ""], {}),
        (SPRING, times(1, 96), [*upto(8), "", "", 0, 0, *upto(92, 9)], {}),
        (AUTUMN, upto(100), upto(100), {}),
        (AUTUMN, [*times(1, 8), *(f"{t} DST" for t in times(5, 8)), *times(9, 96)], upto(100), {}),
    ],
)
def test_a_column_for_each_interval(market, day, headers, values, options):
    log = wide(market, day, headers, values, **options)
    assert held(market, day) == upto({DAY: 96, SPRING: 92, AUTUMN: 100}[day])
    assert not [warning for warning in log.warnings if "w.csv: " in warning]


@pytest.mark.parametrize(
    ("day", "headers", "values"),
    [
        (DAY, [f"HE{n:02d}" for n in upto(24)], upto(24)),
        (DAY, times(1, 24, 60), upto(24)),
        (SPRING, upto(24), [1, 2, "", *upto(23, 3)]),
        (SPRING, upto(24), [*upto(23), 0]),
        (AUTUMN, [f"Hour {n}" for n in upto(25)], upto(25)),
        (AUTUMN, ["HE1", "HE2", "HE2R", *(f"HE{n}" for n in upto(24, 3))], upto(25)),
    ],
)
def test_a_column_for_each_hour(market, day, headers, values):
    wide(market, day, headers, values, AWARD)
    assert held(market, day, "DAEP") == upto({DAY: 24, SPRING: 23, AUTUMN: 25}[day])


@pytest.mark.parametrize(
    ("day", "headers", "message"),
    [
        (AUTUMN, upto(24), "has 25 hours, and a column is missing for the repeated hour"),
        (AUTUMN, upto(96), "has 25 hours, and a column is missing"),
        (DAY, upto(23), "a column is missing for hour 24"),
        (DAY, upto(25), "has no hour ending 25"),
        (SPRING, upto(24), "has no hour ending 3"),
        (DAY, times(0, 95), "--midnight first or last"),
    ],
)
def test_columns_that_do_not_fit_the_day_are_refused(market, day, headers, message):
    with pytest.raises(UserError, match=message):
        wide(market, day, headers, [1] * len(headers))


def test_times_with_offsets_tell_the_repeated_hour_apart_and_kwh_are_converted(market):
    text = "Interval End,kWh\n2025-11-02 01:15-05:00,1500\n2025-11-02 01:15-06:00,2.5\n2025-11-03 00:00,9000"
    run_import(market, "determinants", [SourceFile("m.csv", text.encode())], options=METER)
    assert {n: v for n, v in enumerate(held(market, AUTUMN)) if v} == {4: 1.5, 8: 0.0025, 99: 9}


def test_a_start_and_an_end_say_how_long_a_value_holds(market):
    header, row = "participant,name,point,interval_start,interval_end,value", f"L,RTQQEP,Z,{DAY} 01:00,{DAY}"
    with pytest.raises(UserError, match="neither 15 minutes nor an hour"):
        load(market, "determinants", header, f"{row} 01:30,8")
    load(market, "determinants", header, f"{row} 02:00,8")
    assert held(market, name="RTQQEP")[3:9] == [0, 8, 8, 8, 8, 0]


def test_an_hours_mw_hold_in_its_intervals_and_its_mwh_are_divided(market):
    header = "participant,name,operating_day,hour_ending,repeated_hour,point,value"
    log = load(
        market, "determinants", header, f"L,RTQQEP,{AUTUMN},2,Y,Z,8", f"L,RTAML,{AUTUMN},1,N,Z,-4.000001"
    )
    assert held(market, AUTUMN, "RTQQEP")[7:13] == [0, 8, 8, 8, 8, 0]
    assert held(market, AUTUMN)[:5] == [-1, -1, -1, -1.000001, 0]
    assert "RTAML is given by the hour, and was divided evenly" in log.warnings[0]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("L,RTAML,@,1,1,Z,5", "row 3.*hour ending 1 interval 1, is given twice: here and in row 2"),
        ("L,RTAML,@,1,,Z,5", "is given twice"),
        ("L,RTAML,@,1,2,ZZ,5", "row 3.*there is no settlement point 'ZZ'"),
        ("L,RTAML,@,1,2,N,5", "RTAML is settled at a load zone, and N is not one"),
        ("L,RTAML,@,1,2,,5", "RTAML needs a point"),
        ("L,RTAML,@,1,2,Z,", "is empty; write 0"),
        ("L,RTAMLL,@,1,2,Z,5", "no determinant 'RTAMLL'; did you mean RTAML"),
        ("L,DAES,@,1,,Z,-5", "DAES cannot be negative; this is -5"),
        ("L,DAES,@,1,2,Z,5", "DAES is hourly"),
        ("L,PCRU,@,1,,Z,5", "PCRU takes no point"),
        ("L,BLTRAMT,@,1,,,5", "BLTRAMT needs an interval"),
        ("L,BLTRAMT,@,1,1,,0.001", "whole cents"),
        ("X,RTAML,@,1,2,Z,5", "there is no participant 'X'"),
        ("H,RTAML,@,1,2,Z,5", "H is not a QSE"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_kept(market, row, message):
    with pytest.raises(UserError, match=message):
        load(market, "determinants", LONG, f"L,RTAML,{DAY},1,1,Z,5", row.replace("@", str(DAY)))
    assert not market.determinants.exists()


def test_gaps_and_one_sided_trades_are_named_until_they_are_filled(market):
    log = wide(market, DAY, upto(96), [1, "", "", *[1] * 93])
    gap = "RTAML of L at Z is missing for 2025-06-02, hour ending 1 interval 2 to hour ending 1 interval 3."
    assert gap in log.warnings[0]
    [warning] = load(market, "determinants", LONG, f"T,RTQQES,{DAY},5,1,Z,8").warnings
    assert "at Z has no other side on 2025-06-02, hour ending 5 interval 1" in warning
    assert "8 MW are sold by T and 0 MW are bought" in warning
    assert len(rows_of(market, "determinant-gaps", DAY)) == 2
    rest = f"L,RTQQEP,{DAY},5,1,Z,8", f"L,RTAML,{DAY},1,2,Z,0", f"L,RTAML,{DAY},1,3,Z,0"
    assert load(market, "determinants", LONG, *rest).warnings == []
    change_setting(market, "market.scope", "own")
    assert load(market, "determinants", LONG, f"T,RTQQES,{DAY},6,1,Z,8").warnings == []


def test_a_workbooks_sheets_are_kept_and_a_conflict_names_its_row(market):
    def book(value):
        rows = {
            "One": ["L", "DAEP", str(DAY), 1, "", "Z", 1],
            "Two": ["L", "DAEP", str(DAY), 2, "", "Z", value],
        }
        return [SourceFile("b.xlsx", workbook({name: [LONG.split(","), row] for name, row in rows.items()}))]

    run_import(market, "determinants", book(2), dry_run=True)
    assert not market.determinants.exists()
    run_import(market, "determinants", book(2))
    assert [(r["sheet"], r["row"]) for r in rows_of(market, "determinants", DAY)] == [("One", 2), ("Two", 2)]
    with pytest.raises(UserError, match=r"Two.*row 2.*is 3 here, but 2 on file.*version 2"):
        run_import(market, "determinants", book(3))


def test_undoing_an_import_brings_back_what_it_replaced_and_frees_its_version(market):
    first = load(market, "determinants", LONG, f"L,DAEP,{DAY},1,,Z,5")
    wrong = load(market, "determinants", LONG, f"L,DAEP,{DAY},1,,Z,50", as_version=2)
    market.determinant_days.update(stale=False)
    correct(market, "undo_import", wrong.pk)
    assert held(market, name="DAEP")[0] == 5 and market.determinant_days.get().stale
    correct(market, "undo_import", first.pk)
    assert determinant_days(market, DAY, DAY) == []
    load(market, "determinants", LONG, f"L,DAEP,{DAY},1,,Z,6")
    assert held(market, name="DAEP")[0] == 6


def test_a_participant_reads_only_its_own_values_and_no_file_names(market):
    load(market, "determinants", LONG, f"L,DAEP,{DAY},1,,Z,5", f"T,DAES,{DAY},1,,Z,5", name="T and L.csv")
    party = market.counter_parties.get(code="L")
    api = Api("participant", party)
    [row] = api.rows("determinants")
    assert (row["name"], row["operating_day"], row["unit"]) == ("DAEP", str(DAY), "MW")
    [value] = api.get(f"determinants/{row['id']}/latest").json()
    assert value["value"] == "5.000000" and "file" not in value
    assert api.get(f"determinants/{market.determinants.get(name='DAES').pk}/given").status_code == 404
    rows = build("determinants", market, date=DAY, counter_party=party).records()
    assert [(row["participant"], row["file"]) for row in rows] == [("L", None)]


def test_a_changed_reading_needs_a_second_person_once_its_run_is_billed(db):
    desk = Desk("A B")
    market, analyst = desk.market, Api("settlement-analyst")
    set_types(market, Z="LZ")
    billed, qse = date(2025, 6, 2), "A"
    for day in (billed + timedelta(1), billed):
        load(market, "determinants", LONG, f"{qse},DAEP,{day},1,,Z,5")
    price(market, billed, "DASPP", Z=20)
    desk.run("06-02")
    later, first = (f"determinants/{one.pk}/correct" for one in market.determinants.order_by("pk"))
    assert analyst.post(later, hour_ending=1, value="6", reason="Misread").json()["version"] == 2
    proposed = analyst.post(first, hour_ending=1, value="7", reason="Misread")
    assert "hour ending 1, from 5 to 7" in analyst.get(proposed.json()["url"]).content.decode()
    assert held(market, billed, "DAEP")[0] == 5
    assert approve(proposed).status_code == 200
    assert held(market, billed, "DAEP")[0] == 7


@pytest.mark.parametrize("day", [SPRING, AUTUMN])
def test_a_whole_day_from_a_shuffled_file_is_what_was_written(db, day):
    market, shape = _energy_day.open_market(0.01), _energy_day.Shape.of(0.01)
    frame = _energy_day.determinant_frame(shape, day).sample(fraction=1, shuffle=True, seed=1)
    load(market, "determinants", frame.write_csv(float_precision=4))
    written = frame.rows(named=True)
    for row in rows_of(market, "determinants", day):
        row |= {"repeated_hour": row["repeated_hour"] == "Y", "value": float(row["value"])}
        assert written[row["row"] - 2].items() <= row.items()
    assert _energy_day.put_determinants(market, shape, day).known == frame.height
