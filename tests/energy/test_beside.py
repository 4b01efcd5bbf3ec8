"""Imported statements on a day that has determinants, and the audit of what is stored."""

from decimal import Decimal

import pytest
from django.db import connection

from settlements.billing.services import record_statement, resettle
from settlements.energy.models import ComputedStatement
from settlements.energy.rules.stored import pack_amounts, unpack_amounts
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from tests.support.corrections import correct
from tests.support.energy import price
from tests.support.energy_books import AWARDS, DAY, Books

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("stream", "charge_type"), [("RTM", ""), ("DAM", ""), ("RTM", "rteiamt")])
def test_determinants_and_a_total_are_refused_from_either_side(stream, charge_type):
    books, twin = Books(), Books(code="TWIN")
    books.put()
    with pytest.raises(
        UserError, match=f"{stream} statement of L for 2026-08-03 is computed from determinants"
    ):
        books.state("L", stream, 5, charge_type)
    with pytest.raises(UserError, match="is computed from determinants"):
        record_statement(books.market.participants.get(code="L"), stream, DAY, Decimal(5))
    twin.state("L", stream, 5, charge_type)
    with pytest.raises(UserError, match="determinants or an imported total, never both"):
        twin.put()
    assert not twin.market.determinant_batches.exists()


@pytest.mark.slow
def test_dam_awards_may_stand_beside_an_imported_real_time_total():
    books = Books(priced=False)
    books.state("G", "RTM", 5)
    books.put(*AWARDS[:2])
    books.state("L", "RTM", 7)
    assert books.run(6).billed() == {"G initial 1": "5.00", "L initial 1": "7.00"}
    assert books.billed("DAM") == {"G initial 1": "-3000.00", "L initial 1": "4000.00"}


@pytest.mark.parametrize("first", ["lines", "determinants"])
@pytest.mark.slow
def test_other_lines_join_the_statement_whichever_come_first(first):
    books = Books()
    if first == "determinants":
        books.put()
    lines = books.state("M", "RTM", 10, "OTHERAMT")
    books.put()
    assert books.state("M", "RTM", 10, "OTHERAMT").counts == {"already on file": 1}
    with pytest.raises(UserError, match=r"already on file with 10\.00"):
        books.state("M", "RTM", 11, "OTHERAMT")
    assert books.run(6).billed()["M initial 1"] == "230.78"
    correct(books.market, "undo_import", lines.pk)
    books.state("M", "RTM", 3, "OTHERAMT", "final")
    assert books.run(14).billed(of="OTHERAMT") == {
        "M initial 1": "10.00",
        "M initial 2": "-10.00",
        "M final 1": "3.00",
    }


@pytest.mark.slow
def test_lines_that_were_invoiced_before_the_determinants_came_are_billed_once():
    books = Books()
    books.state("M", "RTM", 10, "OTHERAMT")
    books.run(6).put()
    assert {key: amount for key, amount in books.run(7).billed().items() if key[0] == "M"} == {
        "M initial 1": "10.00",
        "M initial 2": "220.78",
    }


@pytest.mark.slow
def test_a_named_amount_is_a_determinant_or_a_line_but_not_both():
    books = Books()
    books.put("M,RUCMWAMT,1,,,,-12.35")
    with pytest.raises(UserError, match="and so is its RUCMWAMT"):
        books.state("M", "RTM", 1, "RUCMWAMT")
    books.state("M", "RTM", 1, "BPDAMT")
    with pytest.raises(UserError, match="cannot also be a determinant"):
        books.put("M,BPDAMT,1,1,,,2")
    assert books.run(6).billed() == {"M initial 1": "-11.35"}


@pytest.mark.slow
def test_a_correction_ranks_above_a_resettlement_made_by_hand():
    books = Books()
    books.put()
    initial = books.run(6).market.statements.get(participant__code="M", stream="RTM")
    resettle(initial, Decimal(200), "A dispute", {"RTEIAMT": Decimal(200)})
    books.put("M,RTAML,1,1,LZ_A,,6", version=2)
    assert sum(amount for who, _, amount in books.run(7).invoices() if who == "M") == Decimal("256.10")


@pytest.mark.parametrize(
    ("who", "name", "moves", "finding"),
    [
        (
            "M",
            "RTEIAMT",
            (1, -1),
            "real time nets to $0.01 in hour ending 1, interval 1, and is out in 1 more",
        ),
        ("T", "RTOBLAMT", (1, -1), "real time nets to $0.01 in hour ending 1, interval 4"),
        ("L", "DARUAMT", (1, -1), "Reg-Up nets to $0.01 in hour ending 1"),
        (
            "G",
            "DAESAMT",
            (1, 0),
            "has -$3,000.00 for DAESAMT, but its amounts by interval come to -$2,999.99.",
        ),
    ],
)
def test_check_finds_a_cent_out_of_place(who, name, moves, finding):
    books = Books(DAY.replace(day=6))
    price(books.market, DAY, "MCPC", RU=8)
    books.put()
    books.put("G,PCRU,1,,,,5", "L,DARUO,1,,,,5")
    books.run(6)
    row = ComputedStatement.objects.get(participant__code=who, layout__regex=rf"\m{name}")
    amounts = unpack_amounts(row.layout, bytes(row.values))
    amounts[name][:2] += moves
    with connection.cursor() as cursor:
        cursor.execute(
            "SET CONSTRAINTS ALL IMMEDIATE; ALTER TABLE energy_computedstatement DISABLE TRIGGER USER"
        )
    ComputedStatement.objects.filter(pk=row.pk).update(values=pack_amounts(amounts)[1])
    [found] = check_books(books.market)
    assert finding in found.message
