"""Uploads and reports through the API and the admin."""

import io
import zipfile
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from settlements.files import columns, importing
from settlements.files.api.uploads import roles_for
from settlements.files.models import ImportLog
from settlements.jobs.services import run_due, run_through
from settlements.markets.services import save_counter_party
from tests.support.access import Api, browser_for
from tests.support.billing import bill

PAYMENTS = "reference,participant,date,amount\nW1,A,2025-06-02,10\nW2,B,2025-06-02,20\n"


@pytest.fixture
def invoiced(market):
    for participant, amount in zip(market.participants.order_by("code"), ("11.10", "-22.20"), strict=True):
        bill(participant, date(2025, 6, 2), amount)
    run_through(market, date(2025, 6, 4))
    return market


def test_a_dry_run_previews_and_keeps_nothing_until_it_is_confirmed(market):
    analyst = Api("settlement-analyst")
    queued = analyst.upload("payments", PAYMENTS, dry_run=True)
    assert queued.status_code == 202
    run_due(market)
    assert analyst.get(queued["Location"]).json()["status"] == "done"
    log = analyst.get(queued.json()["result"]).json()
    assert (log["status"], log["rows"], len(log["preview"])) == ("done", 2, 2)
    assert not market.payments.exists()
    assert Api("credit-analyst").post(f"imports/{log['id']}/confirm").status_code == 403
    analyst.post(f"imports/{log['id']}/confirm")
    run_due(market)
    assert market.payments.count() == 2


def test_the_admin_shows_a_bad_files_errors_by_row_and_as_text(market):
    browser = browser_for("settlement-analyst")
    file = SimpleUploadedFile("<i>.csv", PAYMENTS.replace("20\n", "<b>lots\n").encode())
    page = browser.post("/admin/files/importlog/payments/", {"file": file}).url
    assert 'http-equiv="refresh"' in browser.get(page).text
    run_due(market)
    text = browser.get(page).text
    assert "Nothing was imported" in text
    assert "&lt;b&gt;lots" in text
    assert "<b>lots" not in text
    assert [(each["row"], each["column"]) for each in ImportLog.objects.get().problems] == [(3, "amount")]


def test_an_upload_repeated_under_its_key_is_queued_once(market):
    analyst, key = Api("settlement-analyst"), {"Idempotency-Key": "k"}
    assert (
        analyst.upload("payments", PAYMENTS, key).json() == analyst.upload("payments", PAYMENTS, key).json()
    )
    assert analyst.upload("payments", PAYMENTS.replace("10", "11"), key).status_code == 409
    assert bytes(ImportLog.objects.get().files.get().content) == PAYMENTS.encode()


def test_an_approver_can_read_the_file_that_was_uploaded(market):
    Api("settlement-analyst").upload("payments", PAYMENTS)
    approver = Api("approver")
    [file] = approver.rows("import-files")
    assert "content" not in file
    assert approver.get(f"import-files/{file['id']}/download").text == PAYMENTS


def test_a_report_comes_in_every_format(invoiced):
    viewer = Api("viewer")
    assert [row["amount"] for row in viewer.get("reports/invoices").json()] == ["11.10", "-22.20"]
    table = viewer.get("reports/invoices", format="csv")
    assert table.text.startswith("invoice,participant,stream,issued,due,amount,paid")
    assert table["Content-Disposition"] == 'attachment; filename="M-invoices.csv"'
    workbook = zipfile.ZipFile(io.BytesIO(viewer.get("reports/invoices", format="xlsx").content))
    assert b"<v>-22.2</v>" in workbook.read("xl/worksheets/sheet1.xml")
    assert viewer.get("reports/invoices", format="doc").status_code == 400


def test_a_participants_report_holds_its_own_rows_in_the_api_and_the_admin(invoiced, party):
    api, browser = Api("participant", party), browser_for("participant", party)
    assert [row["participant"] for row in api.get("reports/invoices").json()] == ["A"]
    for format in ("table", "csv"):
        text = browser.get("/admin/reports/invoices/", {"format": format}).text
        assert "11.10" in text
        assert "22.20" not in text
    assert api.get("reports/trial-balance").status_code == 403
    assert "trial-balance" not in api.get("reports").text


def test_a_reports_file_is_an_upload_and_never_a_path_on_the_server(market, tmp_path):
    (tmp_path / "paths.csv").write_text("x")
    response = Api("viewer").get("reports/adders", paths=str(tmp_path / "paths.csv"))
    assert (response.status_code, response.json()["errors"][0]["attr"]) == (400, "paths")


def test_an_invoice_comes_as_a_pdf_to_its_owner_and_to_no_other_participant(invoiced, party):
    own, other = invoiced.invoices.order_by("number")
    api = Api("participant", party)
    assert api.get(f"invoices/{own.pk}/pdf").content.startswith(b"%PDF")
    assert api.get(f"invoices/{other.pk}/pdf").status_code == 404


def test_a_name_is_text_on_every_page_that_shows_it(market, party):
    name = "<script>alert(1)</script>"
    save_counter_party(market, "A", name=name)
    save_counter_party(market, name)
    browser, pages = browser_for("superuser"), "/admin/markets/counterparty/"
    odd = market.counter_parties.get(code=name)
    for page in (
        pages,
        f"{pages}{odd.pk}/change/",
        f"{pages}{party.pk}/edit/",
        "/admin/markets/participant/create/",
    ):
        text = browser.get(page).text
        assert name not in text
        assert "alert(1)&lt;/script&gt;" in text


def test_a_kind_says_who_uploads_it_and_whether_it_is_sealed(monkeypatch):
    monkeypatch.setattr(importing, "_KINDS", dict(importing.kinds()))
    layout = importing.Layout(columns.Code("code"))
    importing.import_kind("forbidden-points", layout, roles=importing.CREDIT, sealed=False)(print)
    importing.import_kind("tenders", layout)(print)
    declared, silent = importing.find_kind("forbidden-points"), importing.find_kind("tenders")
    assert (roles_for(declared), declared.sealed) == ({"credit-analyst"}, False)
    assert (roles_for(silent), silent.sealed) == ({"settlement-analyst"}, True)


def test_staff_see_only_the_uploads_of_kinds_declared_unsealed(market):
    for kind in ("payments", "tenders", "auction-bids", "one-time-bids"):
        ImportLog.objects.create(market=market, kind=kind).files.create(name=kind, size=0)
    viewer = Api("viewer")
    assert [row["kind"] for row in viewer.rows("imports")] == ["payments"]
    assert [row["name"] for row in viewer.rows("import-files")] == ["payments"]
