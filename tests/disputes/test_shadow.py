"""The operator's statement beside ours, and the dispute that is drafted from a difference."""

import csv
import re
from datetime import date
from decimal import ROUND_HALF_UP
from decimal import Decimal as D
from html import unescape
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import call_command

from settlements.disputes.shadow.drafting import draft_dispute
from settlements.kernel.errors import UserError
from tests.support.access import Api, browser_for
from tests.support.crr import hold, load, real_files
from tests.support.energy_books import DAY, Books

pytestmark = pytest.mark.django_db
ROWS = "participant,stream,operating_day,charge_type,hour_ending,interval,amount,run"


def state(books, *rows, who="M", stream="RTM", run="initial"):
    load(books.market, "operator-figures", ROWS, *(f"{who},{stream},{DAY},{row},{run}" for row in rows))
    return books.market.operator_statements.latest("pk")


def found(books, **params):
    rows = books.rows("statement-differences", **params)
    return [(one["charge_type"], one["interval"], one["difference"], one["status"]) for one in rows]


def test_differences_come_largest_first_with_no_day_closed():
    books = Books(market__scope="own")
    books.put("M,RTAML,1,1,LZ_A,,5", "M,RTAML,1,2,LZ_A,,1", "M,RTDCIMP,1,1,DC_E,,8")
    state(books, "RTEIAMT,1,1,271.20", "RTEIAMT,1,2,37", "RTCCAMT,1,3,60", "LARTRNAMT,,,-5", "LARUCAMT,,,900")
    assert found(books) == [
        ("RTCCAMT", 3, 60, "operator only"),
        ("RTDCIMPAMT", 1, 56, "ours only"),
        ("RTEIAMT", 1, D("45.20"), "differs"),  # 6 MWh for 5, at $45.20
        ("LARUCAMT", None, None, "not computed"),
        ("LARTRNAMT", None, None, "not computed"),
    ]
    assert [row["difference"] for row in books.rows("shadow")] == [D("161.20")]
    state(books, "RTEIBILLAMT,,,263", "RTDCIMPAMT,1,,-56", run="final")
    assert found(books) == []
    assert len(found(books, run="initial")) == 5


def test_a_missing_price_is_never_taken_for_agreement():
    books = Books(priced=False)
    books.put("M,RTAML,1,1,LZ_A,,5")
    theirs = state(books, "RTEIAMT,1,1,226")
    [row] = books.rows("statement-differences")
    assert (row["status"], "real-time prices" in row["note"]) == ("not computed", True)
    with pytest.raises(UserError, match="nothing to dispute"):
        draft_dispute(theirs, "RTEIAMT")


def test_crrs_are_compared_too():
    books = Books()
    hold(books.market, "H", DAY, DAY, "N", "LZ_A", mw=2)
    books.run(3)
    state(books, "DAOBLCRBILLAMTOTOT,,,-330", "DAOBLCHBILLAMTOTOT,,,30", who="H", stream="DAM")
    assert found(books) == [("CRR", None, 20, "differs")]  # 2 MW × 16 hours × $10 is -$320


def test_only_a_true_ups_change_is_claimed():
    books = Books(market__scope="own")
    books.put("M,RTAML,1,1,LZ_A,,5")
    final, true_up = (
        state(books, "RTEIAMT,,,1000", run="final"),
        state(books, "RTEIAMT,,,1300", run="true_up"),
    )
    draft = draft_dispute(true_up, "RTEIAMT")
    assert (draft.particulars["amount"], draft.file_by) == (-300, date(2026, 8, 28))
    with pytest.raises(UserError, match="latest statement"):
        draft_dispute(final, "RTEIAMT")


@pytest.mark.slow
def test_from_the_page_to_a_filed_dispute(tmp_path):
    books = Books(market__scope="own", billing__rtm_statement_days="3,55,180")
    books.put("M,RTAML,1,1,LZ_A,,5")
    theirs = state(books, "RTEIAMT,1,1,271.20")
    out, evidence = StringIO(), tmp_path / "evidence.csv"
    call_command("dispute", "draft", str(DAY), "rteiamt", f"--evidence={evidence}", stdout=out)
    assert "amount: -45.20" in out.getvalue() and "file_by: 2026-12-30" in out.getvalue()
    assert "RTSPPEW" in evidence.read_text()
    books.run(6)
    browser, party = browser_for("settlement-analyst"), theirs.participant.counter_party

    def follow(page, action):
        address = unescape(re.findall(rf'href="([^"]*/{action}/\?[^"]*)"', page)[-1])
        return browser.get(address).content.decode()

    page = browser.get(f"/admin/disputes/operatorstatement/{theirs.pk}/change/").content.decode()
    assert "differ from ours: 1 of 1, by $45.20" in page
    assert "RTSPPEW" in follow(page, "explain")
    assert 'value="-45.20"' in follow(follow(page, "draft"), "dispute")
    own, route = Api("participant", party), f"operator-statements/{theirs.pk}"
    assert own.get(f"{route}/differences").json()[0]["difference"] == "45.20"
    assert "meters.csv" not in own.get(f"{route}/explain", charge_type="RTEIAMT").content.decode()
    assert own.post(f"{route}/dispute", charge_type="RTEIAMT").status_code == 400
    own.post(f"{route}/dispute", charge_type="RTEIAMT", contact_name="Desk", contact_details="555")
    dispute = books.market.disputes.get()
    assert (dispute.status, dispute.amount, dispute.evidence.count()) == ("not_started", D("-45.20"), 1)
    rival = Api("participant", books.market.counter_parties.get(code="L"))
    assert rival.get(f"{route}/differences").status_code == 404


def test_the_recipes_amounts_follow_from_the_price_file():
    page = (Path(__file__).parents[2] / "docs/recipes/check-a-real-time-statement.md").read_text()
    [prices] = real_files("data/prices/rt-2026-01-api-rows.csv")
    ours = theirs = D(0)
    for day, hour, interval, point, kind, price, _ in csv.reader(prices.read_text().splitlines()):
        if (day, point, kind) == ("2026-01-02", "LZ_NORTH", "LZEW"):
            used = D(4000 + 100 * int(hour)) / 1000
            billed = D("8.5") if (hour, interval) == ("18", "2") else used
            ours += (used * D(price)).quantize(D("0.01"), ROUND_HALF_UP)
            theirs += (billed * D(price)).quantize(D("0.01"), ROUND_HALF_UP)
    assert f"comes to ${theirs + D('12.40'):,}" in page
    assert f"1 of 96, by ${theirs - ours} in all" in page
    assert len(re.findall(r"^gridsettle ", page, re.MULTILINE)) == 5
