"""Grants, errors and price corrections on days that are settled from determinants.

M used 5 MWh in the first interval, at $45.20. L, the only other load, used 24.
"""

from datetime import date
from decimal import Decimal as D

import pytest

from settlements.disputes.services.errors import record_error, resettle_errors
from settlements.disputes.services.granting import grant
from settlements.energy.services.correcting import parse_corrected
from settlements.kernel.errors import UserError
from tests.support.access import Api, approve
from tests.support.crr import load
from tests.support.disputes import file, state
from tests.support.energy import price
from tests.support.energy_books import DAY, Books

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
ERRORS = "reference,participant,name,operating_day,hour_ending,interval,value,reason"
FOUR = parse_corrected("RTAML 1:1 4")


def settled(through, **settings):
    """The Initial is on 6 August, the Final on the 11th and the True-Up on the 19th."""
    books = Books(billing__rtm_statement_days="3,8,16", disputes__closed_days="1", **settings)
    books.put()
    return books.run(through)


def dispute_of(books, who="M", **given):
    terms = {"type": "rtm", "charge_type": "RTEIAMT", "amount": D("-45.20")} | given
    return file(books.market.participants.get(code=who), **terms)


def test_a_grant_waits_for_the_final_and_moves_the_other_load():
    books = settled(6)
    dispute = dispute_of(books)
    with pytest.raises(UserError, match="Give the corrected readings"):
        grant(dispute, "Agreed")
    with pytest.raises(UserError, match=r"comes to -\$45.20"):
        grant(dispute, "Agreed", D(-40), readings=FOUR)
    held = Api("settlement-analyst").post(
        f"disputes/{dispute.pk}/grant", note="Misread", readings="RTAML 1:1 4"
    )
    assert books.market.determinant_batches.count() == 1
    approve(held)
    books.put("M,RTAML,1,1,LZ_A,,5", run="final")  # the routine file still has the wrong reading
    books.run(10)
    assert state(dispute) == ("open", "granted")
    books.run(11)
    assert state(dispute) == ("closed", "granted")
    assert books.billed(of="RTEIAMT")["M final 1"] == "-45.20"
    # $30.30 was handed back by 24/29; now $14.90 is charged by 24/28: 12.77 + 25.08.
    assert books.billed(of="LARTRNAMT")["L final 1"] == "37.85"


def test_a_prompt_dispute_that_misses_the_final_gets_a_resettlement_that_lasts():
    books = settled(11)
    books.put("M,RTAML,1,1,LZ_A,,5", run="true_up")
    dispute = grant(dispute_of(books), "Misread", readings=FOUR)
    books.run(12)
    assert state(dispute) == ("closed", "granted")
    notice = books.market.market_notices.get()
    assert notice.totals == {"LARTRNAMT": "45.20", "RTEIAMT": "-45.20"}
    books.run(19)
    billed = books.billed(of="RTEIAMT")
    assert (billed["M resettlement 1"], "M true_up 1" in billed) == ("-45.20", False)


def test_a_later_dispute_lands_on_the_true_up_or_an_earlier_resettlement():
    books = settled(11, disputes__prompt_days="1")
    dispute = grant(dispute_of(books), "Misread", readings=FOUR)
    books.run(12)
    assert (dispute.remedies.get().lands_on, state(dispute)[0]) == ("true_up", "open")
    load(books.market, "determinant-errors", ERRORS, f"E1,M,RTAML,{DAY},1,2,2,A wrong factor.")
    resettle_errors(books.market, DAY)  # 2 MWh at $37, less the $45.20 that was granted
    books.run(13)
    assert (books.billed(of="RTEIAMT")["M resettlement 1"], state(dispute)[0]) == ("28.80", "closed")


def test_a_dam_grant_resettles_the_dam_and_a_granted_line_outlasts_the_next_run():
    books = Books(billing__rtm_statement_days="3,8,16", disputes__closed_days="1")
    books.put(), books.state("M", "RTM", 50, "LARUCAMT")
    books.run(6)
    award = dispute_of(books, "L", type="dam", charge_type="DAEPAMT", amount=D(-400))
    grant(award, "The award was 90 MW", readings=parse_corrected("DAEP 1 90"))
    line = grant(dispute_of(books, charge_type="LARUCAMT", amount=D(-20)), "Agreed")
    books.run(7)
    assert (books.billed("DAM")["L resettlement 1"], state(award)[0]) == ("-400.00", "closed")
    books.run(19)
    assert books.billed(of="LARUCAMT") == {"M initial 1": "50.00", "M final 1": "-20.00"}
    assert state(line)[0] == "closed"


def test_errors_in_determinants_are_measured_for_each_recipient():
    books = settled(6)
    with pytest.raises(UserError, match="is computed"):
        record_error(books.market.participants.get(code="M"), "E0", "RTM", DAY, D(1), "Wrong", "RTEIAMT")
    load(books.market, "determinant-errors", ERRORS, f"E1,M,RTAML,{DAY},1,2,5,A wrong factor.")

    def tests():
        return {
            row["participant"]: (row["impact"], row["trigger"]) for row in books.rows("resettlement-tests")
        }

    # 5 MWh at $37 is $185, and neutrality hands a sixth of the interval's total back to M.
    assert (set(tests()), sum(one for one, _ in tests().values())) == ({"L", "M"}, 0)
    with pytest.raises(UserError, match="without an open error that meets"):
        resettle_errors(books.market)
    load(books.market, "determinant-errors", ERRORS, f"E2,M,RTAML,{DAY},1,4,25,A wrong factor.")
    measured = tests()
    assert measured["M"][1] == "threshold"
    approve(Api("settlement-analyst").post("statement-errors/resettle", market="M"))
    books.run(7)
    assert {who: D(books.billed()[f"{who} resettlement 1"]) for who in "LM"} == {
        who: one for who, (one, _) in measured.items()
    }
    notice = books.market.market_notices.get()
    assert (notice.reason, notice.totals["RTEIAMT"], tests()) == ("A wrong factor.", "1010.00", {})


def test_a_resettlement_after_the_true_up_waits_for_meter_coverage():
    books = settled(19)
    load(books.market, "meter-coverage", "operating_day,reader,meters,received", f"{DAY},R,100,98")
    load(books.market, "determinant-errors", ERRORS, f"E1,M,RTAML,{DAY},1,4,25,A wrong factor.")
    with pytest.raises(UserError, match="meter coverage"):
        resettle_errors(books.market)
    load(books.market, "meter-coverage", "operating_day,reader,meters,received", f"{DAY},R,100,99")
    assert len(resettle_errors(books.market)) == 2


def test_a_held_price_is_measured_on_energy():
    books = settled(6, prices__hold_corrections="true")
    price(books.market, DAY, "RTRMPR", N=[126, 25, 25, 25] + [26, 25, 25, 25] * 23)
    rows = {row["counter_party"]: row for row in books.rows("held-prices")}
    assert (rows["G"]["impact"], rows["G"]["stated"], rows["G"]["for_board"]) == (-2700, -77, True)
    assert rows["L"]["impact"] + rows["M"]["impact"] == 2700


def test_meter_prices_are_significant_by_their_total_move():
    books = Books()
    price(books.market, DAY, "RTRMPR", N=[27, 26, 26, 26] * 24)
    price(books.market, DAY, "RTRMPR", N=[33, 32, 32, 32] * 24)
    assert [(row["meter_move"], row["significant"]) for row in books.rows("price-changes")] == [
        (96, False),
        (576, True),
    ]


def test_a_miscellaneous_payment_is_charged_to_load():
    books = Books()
    books.put("L,RTAML,1,1,LZ_A,,24", "M,RTAML,1,1,LZ_A,,6", "L,RTAML,1,2,LZ_A,,1", "M,RTAML,1,2,LZ_A,,-3")
    lines = "reference,participant,amount,reason,charge_to_load", f"TRIP,G,-1000,A unit tripped,{DAY}"
    load(books.market, "miscellaneous-invoices", *lines), load(books.market, "miscellaneous-invoices", *lines)
    books.run(3)
    assert sorted((who, amount) for who, _, amount in books.invoices()) == [
        ("G", -1000),
        ("L", 900),
        ("M", 100),
    ]
    with pytest.raises(UserError, match="No load is on file"):
        load(books.market, "miscellaneous-invoices", lines[0], f"T2,G,-1,Again,{date(2026, 8, 2)}")
