"""A record's page says its true state, and offers only the steps that apply."""

import io
import re
from datetime import date
from decimal import Decimal
from urllib.parse import parse_qsl, urlsplit

import pytest
from pypdf import PdfReader

from crr.models import Crr
from settlements.access import custody
from settlements.access.models import AuditEntry, Proposal
from settlements.files import services as files
from settlements.files.problems import BadFile
from settlements.files.services.uploads import import_stored
from settlements.files.sources import SourceFile
from settlements.jobs.services import ask_to_close, run_through
from settlements.markets.services import change_setting, departures
from settlements.web.display import admin_url
from tests.support import auctions
from tests.support.access import Api, approve, browser_for
from tests.support.console import troubled_market
from tests.support.crr import load
from tests.support.defaults import Desk
from tests.support.files import read

pytestmark = pytest.mark.django_db


def page(browser, row):
    response = browser.get(admin_url(type(row), row.pk))
    assert response.status_code == 200
    return response


def buttons(browser, row):
    return {each["title"]: each["path"] for each in page(browser, row).context["actions_detail"]}


def filled(url):
    return dict(parse_qsl(urlsplit(url).query))


def tiles(response):
    found = re.findall(r"gs-tile[^>]*><span>([^<]*)</span><b>([^<]*)</b>", response.text)
    return {name: Decimal(text.replace(",", "")) for name, text in found}


def test_a_recovery_is_followed_to_each_creditor_and_the_rest_to_its_uplift_date():
    desk, staff = troubled_market(), browser_for("credit-analyst")
    desk.pay("06-13", G=250)
    desk.run("06-13", check=False)
    case = desk.party("A").default_cases.get()
    rows = page(staff, case).context["creditors"]["rows"]
    # 700 short is cut 60:40, and so is the 100 that came late.
    assert [(one.code, one.cut, one.paid, one.short) for one in rows] == [
        ("B", 420, 60, 360),
        ("C", 280, 40, 240),
    ]
    own = page(browser_for("participant", desk.party("B")), desk.invoice("B"))
    assert [one["paid"] for one in own.context["repayments"]] == [60]
    assert "360.00 is still short" in own.text

    creditor = Api("participant", desk.party("B"))
    coming = creditor.get("uplift-charges/by-date", participant="B").json()
    [(planned_on, _, _)] = desk.schedule()
    assert [(one["date"], one["default"], one["amount"]) for one in coming["charges"]] == [
        (planned_on, "Other short payments", "450.00")  # three quarters of 600, for a case not yet public
    ]
    assert creditor.get("uplift-charges/by-date", participant="C").status_code == 400
    link = re.search(r'href="([^"]*by-date[^"]*)"', page(staff, case).text)[1].replace("&amp;", "&")
    assert case.reference in staff.get(link).text

    assert [row["still_late"] for row in Api("viewer").rows("breaches", counter_party="A")] == ["600.00"]
    assert "Declare default" in buttons(staff, case)
    approve(Api("credit-analyst").post(f"defaults/{case.pk}/declare", reference="D1"))
    assert "puts A in default when 14 June 2025 closes" in page(staff, case).text
    assert "Declare default" not in buttons(staff, case) | buttons(staff, desk.party("A").breaches.get())


def test_an_invoice_and_a_call_open_their_forms_filled_in():
    desk = troubled_market()
    settlement, credit = browser_for("settlement-analyst"), browser_for("credit-analyst")
    invoice, call = desk.invoice("A"), desk.market.collateral_calls.get()
    pay = buttons(settlement, invoice)["Post a payment"]
    assert filled(pay) == {"market": "M", "participant": "A", "invoice": invoice.number, "amount": "600.00"}
    assert 'value="2025-06-13"' in settlement.get(pay).text
    assert "Post a payment" not in buttons(credit, invoice) | buttons(settlement, desk.invoice("B"))

    desk.post("06-13", E=200)
    post = buttons(credit, call)["Post collateral"]
    assert filled(post) == {"market": "M", "counter_party": "E", "amount": "300.00"}
    assert "Post collateral" not in buttons(settlement, call)

    paid = desk.market.invoices.get(participant__code="G", paid=80)
    assert "Post a payment" not in buttons(settlement, paid)
    text = (
        PdfReader(io.BytesIO(settlement.get(buttons(settlement, paid)["PDF"]).content))
        .pages[0]
        .extract_text()
    )
    assert f"as issued on {paid.issued}" in text

    desk.run(call.due, check=False)
    desk.post(desk.market.business_date, E=120)
    [breach] = Api("viewer").rows("breaches", counter_party="E")
    assert (breach["amount"], breach["still_late"]) == ("300.00", "180.00")


def test_an_issued_charge_gives_its_date_and_case():
    desk = Desk("A B", uplift__wait_days=0)
    desk.activity(B=10)
    desk.declare("A", "06-02", 500)
    desk.run("06-04", check=False)
    [row] = Api("participant", desk.party("B")).rows("uplift-charges")
    assert (row["issued"], row["default"]) == (str(desk.market.uplift_sets.get().date), "D-A")
    found = Api("viewer").get("uplift-charges/by-date", participant="B").json()
    assert (found["issued"], found["planned"]) == ("500.00", "0.00")


def test_a_repeated_write_says_that_it_changed_nothing():
    Desk("A")
    given = {"market": "M", "reference": "W1", "participant": "A", "date": "2025-06-02", "amount": "5"}
    first, second, api = (
        browser_for("settlement-analyst"),
        browser_for("settlement-analyst"),
        Api("superuser"),
    )
    made, again = (
        one.post("/admin/billing/payment/create/", given, follow=True).text for one in (first, second)
    )
    assert "Post a payment: done" in made and "Post a payment: done" not in again
    assert "Nothing was changed. Payment W1 was already on file" in again
    trail = AuditEntry.objects.filter(cause="payments/create", event__in=("action", "no change"))
    assert dict(trail.values_list("actor", "event")) == {
        first.user.username: "action",
        second.user.username: "no change",
    }
    deposit = {"reference": "C1", "counter_party": "A", "date": "2025-06-02", "amount": "5"}
    answers = [api.post("collateral", **deposit) for _ in range(2)]
    assert [(one.status_code, "Nothing-Changed" in one) for one in answers] == [(201, False), (201, True)]


def test_a_refusal_from_within_a_row_names_the_row():
    table = read(b"reference,participant,date,amount\nP1,A,2025-06-02,1\nP2,A,2025-06-02,2\n")
    with pytest.raises(BadFile, match="row 3: too much"):
        for row in table.rows():
            if row.amount == 2:
                table.fail("too much")


class TestProposals:
    @pytest.fixture
    def desk(self):
        desk = Desk("A")
        desk.post("06-02", A=1000)
        return desk

    def release(self, reference="R1", amount="-600"):
        given = {"reference": reference, "counter_party": "A", "date": "2025-06-02", "amount": amount}
        return Api("credit-analyst").post("collateral", **given)

    def test_one_that_the_books_now_refuse_says_so_and_can_be_ended(self, desk):
        doomed, sound = (
            Proposal.objects.get(pk=self.release(*one).json()["id"]) for one in [(), ("R2", "-50")]
        )
        approver = browser_for("approver")
        assert page(approver, doomed).context["may_approve"]
        desk.post("06-02", A=-900)
        shown = page(approver, doomed)
        assert "cannot be approved as the books stand" in shown.text and ">Approve<" not in shown.text
        assert Api("approver").post("proposals/end-outdated").json() == {"detail": "Ended as outdated: 1."}
        assert dict(Proposal.objects.values_list("pk", "status")) == {
            doomed.pk: "outdated",
            sound.pk: "pending",
        }
        assert desk.market.collateral_movements.count() == 2

    def test_an_approval_ends_another_users_proposal_of_the_same(self, desk):
        first, twin = self.release(), self.release()
        approve(first)
        assert Proposal.objects.get(pk=twin.json()["id"]).status == "outdated"

    def test_neither_the_author_nor_its_custodian_is_offered_approve(self, desk):
        author, custodian = browser_for("superuser"), browser_for("superuser")
        custody.take_custody(author.user, custodian.user)
        author.post(
            "/admin/markets/settingchange/create/", {"market": "M", "key": "uplift.cap", "value": "5"}
        )
        offered = [
            ">Approve<" in page(one, Proposal.objects.get()).text
            for one in (author, custodian, browser_for("approver"))
        ]
        assert offered == [False, False, True]
        assert not {"Confirm the account", "Unlock", "Revoke tokens"} & set(buttons(custodian, author.user))
        assert ["Disable" in buttons(one, author.user) for one in (author, custodian)] == [False, True]


def test_the_rulebook_leaves_out_a_change_that_was_replaced():
    market = Desk("A").market
    for value in ("111", "222"):
        change_setting(market, "uplift.cap", value, date(2025, 7, 1))
    lines = dict(browser_for("viewer").get("/admin/rulebook/").context["groups"])["uplift"]
    assert [one.value for line in lines for one in line.coming] == ["222"]
    rows = Api("viewer").rows("setting-changes", key="uplift.cap")
    assert {row["value"]: row["replaced"] for row in rows} == {"111": True, "222": False}


def test_a_counter_party_is_offered_the_next_step_of_leaving():
    desk, staff = Desk("A"), browser_for("credit-analyst")
    steps = {"Terminate", "Reinstate", "Release all collateral"}
    assert steps & set(buttons(staff, desk.party("A"))) == {"Terminate"}
    departures.terminate(desk.party("A"))
    assert steps & set(buttons(staff, desk.party("A"))) == {"Reinstate", "Release all collateral"}
    participant = desk.market.participants.get()
    assert "Refund credit" not in buttons(browser_for("superuser"), participant)
    desk.pay("06-02", A=5)
    assert "Refund credit" in buttons(browser_for("superuser"), participant)


def test_a_close_of_several_days_is_followed_to_its_last():
    market, staff = Desk("A").market, browser_for("settlement-analyst")
    job = ask_to_close(market, date(2025, 6, 4))
    run_through(market, date(2025, 6, 2))
    ask_to_close(market, date(2025, 6, 4))
    shown = page(staff, job)
    assert "2 days to go" in shown.text and shown.context["busy"]
    run_through(market, date(2025, 6, 4))
    shown = page(staff, job)
    assert "Closed through 4 June 2025" in shown.text and not shown.context["busy"]


def test_a_dry_run_leads_to_its_import_and_that_to_its_rows():
    market, staff = Desk("A").market, browser_for("settlement-analyst")
    rows = "".join(f"P{number},A,2025-06-02,1\n" for number in range(51))
    source = SourceFile("p.csv", f"reference,participant,date,amount\n{rows}".encode())
    dry = import_stored(
        market, files.submit_import(market, "payments", [source], staff.user, dry_run=True).pk
    )
    assert "Import these files" in page(staff, dry).text
    kept = import_stored(market, files.confirm(dry, staff.user).pk)
    shown = page(staff, dry).text
    assert "Import these files" not in shown and admin_url(type(kept), kept.pk) in shown
    assert "Import these files" not in page(staff, kept).text and "Undo" in buttons(staff, kept)
    pages = "".join(staff.get(admin_url(type(kept), kept.pk), {"page": number}).text for number in (1, 2))
    assert all(admin_url(type(one), one.pk) in pages for one in market.payments.all())
    [(_, url)] = page(staff, market.imports.get(kind="participants")).context["lists"]
    assert staff.get(url).context["cl"].result_count == 1


class TestAuctions:
    BID = {
        "auction": "JUL",
        "side": "BUY",
        "hedge_type": "OBL",
        "source": "A",
        "sink": "B",
        "tou": "PeakWD",
        "mw": "5",
        "price": "3",
    }

    @pytest.fixture
    def market(self):
        market = auctions.market_with("2025-06-23", "XY", limit=1_000_000)
        auctions.calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-06-23,2025-06-26,2025-06-27")
        auctions.one_line(market, 100)
        return market

    def bid(self, api, reference, **terms):
        placed = api.post("auction-bids", **self.BID | terms, participant="X", reference=reference)
        assert placed.status_code == 201
        return placed

    def test_a_bid_that_cannot_win_is_taken_with_a_warning(self, market):
        auctions.holdings(market, "7,X,OBL,A,Z,2025-07-01,2025-07-31,PeakWD,5,1")
        x = Api("participant", market.counter_parties.get(code="X"))
        assert "no credit limit in JUL. Request one by" in self.bid(x, "1")["Input-Warnings"]
        x.post("auction-limit-requests", auction="JUL", counter_party="X", amount="500000")
        assert "Input-Warnings" not in self.bid(x, "2")
        assert "does not hold enough" in self.bid(x, "3", side="SELL")["Input-Warnings"]
        off_grid = self.bid(x, "4", side="SELL", sink="Z")["Input-Warnings"]
        assert "not in the auction's network" in off_grid and "does not hold" not in off_grid

    def test_an_auction_is_followed_from_its_deadlines_to_its_crrs(self, market):
        party, auction = market.counter_parties.get(code="X"), market.auctions.get()
        x, browser = Api("participant", party), browser_for("participant", party)
        assert filled(buttons(browser, auction)["Request a limit"])["counter_party"] == "X"
        assert filled(buttons(browser, auction)["Bid or offer"])["auction"] == "JUL"
        x.post("auction-limit-requests", auction="JUL", counter_party="X", amount="500000")
        self.bid(x, "1")
        x.post(f"auction-bids/{self.bid(x, '2').json()['id']}/withdraw")

        def bids():
            return {row["reference"]: row["status"] for row in x.rows("auction-bids")}

        assert bids() == {"1": "live", "2": "withdrawn"}
        run_through(market, date(2025, 6, 27))
        assert bids() == {"1": "awarded", "2": "withdrawn"}
        assert not buttons(browser, auction) | buttons(browser, auction.bids.get(reference="1"))
        assert [row["status"] for row in x.rows("crrs")] == ["unpaid"]
        shown, crr = page(browser, auction), admin_url(Crr, Crr.objects.get().pk)
        assert crr in shown.text and "Jul 2025 PeakWD" in shown.text and "Award bills" in shown.text
        assert (date(2025, 6, 26), "Last day for bids and offers", True) in shown.context["deadlines"]
        assert crr not in page(browser_for("participant", market.counter_parties.get(code="Y")), auction).text

        with pytest.raises(BadFile, match=r"row 2, column auction: The bids of JUL closed"):
            load(market, "auction-bids", auctions.BIDS, "JUL,9,X,BUY,OBL,A,B,PeakWD,1,1")

    def test_a_liquidated_crr_is_not_held_and_its_proceeds_are_on_the_cases_tiles(self, market):
        auctions.holdings(
            market, *(f"{n},{who},OPT,A,B,2025-06-01,2025-06-30,PeakWD,1,1" for n, who in ("1X", "2Y", "3Y"))
        )
        load(market, "crr-voids", "CRR_ID,reason", "3,Mistyped")
        change_setting(market, "liquidation.method", "rolling")
        auctions.spreads(market, "2025-06-01", "2025-06-30", usual=2)
        auctions.declare(market, "2025-06-23", 9000)
        run_through(market, date(2025, 6, 26))
        status = {row["reference"]: row["status"] for row in Api("viewer").rows("crrs")}
        assert [status[name] for name in "123"] == ["repossessed", "held", "void"]
        with pytest.raises(BadFile, match="row 2, column CRR_ID: CRR 1 has been repossessed"):
            load(market, "crr-voids", "CRR_ID,reason", "1,Mistyped")
        staff = browser_for("settlement-analyst")
        assert ["Void" in buttons(staff, Crr.objects.get(reference=name)) for name in "123"] == [
            False,
            True,
            False,
        ]
        shown = tiles(page(staff, market.default_cases.get()))
        assert shown["Liquidation proceeds"] > 0
        assert (
            shown["Short-paid"] - shown["Liquidation proceeds"] - shown["Recovered"]
            == shown["Remaining loss"]
        )
