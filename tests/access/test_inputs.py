"""What the API takes in, and how much of it."""

import csv
import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from settlements.access import users
from settlements.files import limits
from settlements.files.models import ImportLog
from settlements.files.problems import BadFile
from settlements.files.writers import write_csv
from tests.support.access import Api, browser_for
from tests.support.files import imported

PAYMENT = {"reference": "P", "participant": "A", "date": "2025-06-02", "amount": "1"}
PAYMENTS, UPLOAD = "/api/v1/payments/", "/api/v1/imports/payments/"
MIB = 2**20


def send(amount):
    body = '{"reference": "P", "participant": "A", "date": "2025-06-02", "amount": ' + amount + "}"
    return Api("settlement-analyst").client.post(PAYMENTS, body, "application/json")


def chunked(client, path, body, content_type, terminated=True):
    """As gunicorn passes one on: with no length, and a stream that ends by itself."""
    stream = io.BytesIO(body)
    environ = {"wsgi.input": stream, "wsgi.input_terminated": terminated, "CONTENT_TYPE": content_type}
    return client.generic("POST", path, headers={"Transfer-Encoding": "chunked"}, **environ), stream


def form(*sizes):
    return {"file": [SimpleUploadedFile(f"{n}.csv", b"x" * size) for n, size in enumerate(sizes)]}


def test_a_carriage_return_stays_inside_its_csv_cell():
    data = write_csv("bids", ["reference", "mw"], [["a\r=1+1", 1], ["b\r\n", 2]])
    assert data == b'reference,mw\n"a\r=1+1",1\n"b\r\n",2\n'
    assert len(list(csv.reader(io.StringIO(data.decode(), newline="")))) == 3


@pytest.mark.parametrize("reference", ["a\r=1+1", "a\x1b[2J", "a\x7fb", "a\x85b"])
def test_a_control_character_is_refused(market, reference):
    response = Api("settlement-analyst").post("payments", **PAYMENT | {"reference": reference})
    assert (response.status_code, response.json()["errors"][0]["attr"]) == (400, "reference")


def test_a_line_break_reads_as_it_does_in_a_file(market):
    Api("settlement-analyst").post("payments", **PAYMENT | {"reference": "a\r\n\tb"})
    imported(market, "payments", 'reference,participant,date,amount\n"a\r\n\tb",A,2025-06-02,1\n')
    assert market.payments.get().reference == "a b"


@pytest.mark.parametrize(
    "amount", ['1, "amount": 2', "1.0000000000000000001", "1e-999", "1e999", "1e99999999999999999999", "NaN"]
)
def test_json_that_would_lose_something_is_refused(market, amount):
    assert send(amount).status_code == 400
    assert not market.payments.exists()


@pytest.mark.parametrize("amount", ["1.10", "1.1000000000000000000", "11e-1"])
def test_a_json_number_in_whole_cents_is_taken(market, amount):
    assert send(amount).json()["amount"] == "1.10"


def test_a_forms_field_given_twice_is_refused(market):
    response = Api("settlement-analyst").client.post(PAYMENTS, PAYMENT | {"amount": ["1", "2"]})
    assert (response.status_code, response.json()["errors"][0]["attr"]) == (400, "amount")


def test_no_limit_is_above_the_largest_amount(market):
    api = Api("credit-analyst")
    assert api.post("counter-parties", code="C", unsecured_limit="10000000000000").status_code == 400
    assert api.post("counter-parties", code="C", unsecured_limit="9999999999999.99").status_code == 201
    with pytest.raises(BadFile, match="too large"):
        imported(market, "counter-parties", "code,unsecured_limit\nD,10000000000000\n")


@pytest.mark.parametrize("path", ["/api/v1/tokens/", "/admin/login/", UPLOAD])
@pytest.mark.parametrize("headers", [{}, {"Authorization": "Bearer expired"}])
def test_a_large_body_is_not_read_before_a_login(market, path, headers):
    response = Client(headers=headers).post(path, form(3 * MIB))
    assert response.status_code == 401
    assert not response.wsgi_request._read_started


def test_the_limit_is_for_all_the_files_of_an_upload(market, monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 4 * MIB)
    client = Api("settlement-analyst").client
    assert client.post(UPLOAD, form(3 * MIB, 3 * MIB, 3 * MIB)).status_code == 413
    assert "all its files" in client.post(UPLOAD, form(3 * MIB, 2 * MIB)).text
    assert not ImportLog.objects.exists()
    assert client.post(UPLOAD, form(2 * MIB, 2 * MIB)).status_code == 202
    browser = browser_for("settlement-analyst")
    assert browser.post("/admin/files/importlog/payments/", form(3 * MIB)).status_code == 302


def test_a_chunked_body_is_read(market):
    client, body = Api("settlement-analyst").client, json.dumps(PAYMENT).encode()
    assert chunked(client, PAYMENTS, body, "application/json", terminated=False)[0].status_code == 411
    assert chunked(client, PAYMENTS, body, "application/json")[0].status_code == 201
    body = encode_multipart(BOUNDARY, form(3 * MIB))
    assert chunked(client, UPLOAD, body, MULTIPART_CONTENT)[0].status_code == 202
    assert ImportLog.objects.get().files.get().size == 3 * MIB


def test_a_chunked_body_is_read_no_further_than_its_limit(market):
    response, stream = chunked(Client(), "/api/v1/tokens/", b"x" * 9 * MIB, MULTIPART_CONTENT)
    assert response.status_code == 401
    assert stream.tell() < 3 * MIB


@pytest.mark.parametrize("disabled_here", [True, False])
def test_enabling_a_user_revives_no_session(market, disabled_here):
    browser, other = browser_for("viewer"), browser_for("viewer")
    users.set_active(browser.user, True)
    assert browser.get("/api/v1/me/").status_code == 200
    if disabled_here:
        users.set_active(browser.user, False)
    else:
        browser.user.is_active = False
        browser.user.save()
    users.set_active(browser.user, True)
    assert browser.get("/api/v1/me/").status_code == 401
    assert other.get("/api/v1/me/").status_code == 200
