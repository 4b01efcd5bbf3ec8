import json
from datetime import UTC, date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from settlements.downloads import client as module
from settlements.downloads import rules
from settlements.downloads.client import Client, NotFetched, redirect_target
from tests.support.ercot import reply, serving, trickle
from tests.support.processes import environment

DAY = date(2025, 6, 2)
PAGE = b"\n<!DOCTYPE html><html><body>Access denied</body></html>"


@pytest.fixture
def posted(ercot):
    ercot.post_dam(DAY)
    return rules.without_twins(Client().listing(12331)[0])[0]


def listing(*entries):
    return json.dumps({"ListDocsByRptTypeRes": {"DocumentList": [{"Document": e} for e in entries]}}).encode()


def test_the_suite_and_its_processes_are_pointed_at_a_port_that_is_down(settings):
    assert settings.ERCOT_URL.startswith("http://127.0.0.1:")
    assert environment("home")["GRIDSETTLE_ERCOT_URL"] == settings.ERCOT_URL
    with pytest.raises(NotFetched, match="Connection refused"):
        Client().listing(12331)


def test_requests_are_paced_and_back_off(ercot, settings):
    settings.FETCH_PAUSE_SECONDS, waits = 2, []
    ercot.faults["12331"] = [reply(status=503), reply(status=429, Retry_After=30), reply(status=500)]
    client = Client(waits.append)
    assert client.listing(12331) == client.listing(12332) == ([], 0)
    assert waits[:3] == [4, 30, 16]
    assert 1 < waits[3] <= 2
    assert len(ercot.asked) == 5


@pytest.mark.parametrize(("replies", "wait"), [(4, None), (1, 3600), (1, "Fri, 01 Jan 2100 00:00:00 GMT")])
def test_a_server_that_keeps_throttling_is_left_alone(ercot, replies, wait):
    ercot.faults["12331"] = [reply(status=429, Retry_After=wait)] * 9
    client = Client()
    with pytest.raises(NotFetched, match="429"):
        client.listing(12331)
    assert (len(ercot.asked), client.has_given_up) == (replies, True)


@pytest.mark.parametrize(("body", "said"), [(PAGE, "web page"), (b"{}", "not a listing"), (b"", "not a")])
def test_what_is_no_listing_is_not_taken_for_an_empty_one(ercot, body, said):
    ercot.faults["12331"] = [reply(body)]
    with pytest.raises(NotFetched, match=said):
        Client().listing(12331)


def test_bad_downloads_are_refused(ercot, posted, monkeypatch):
    whole = ercot.files[posted.number]
    monkeypatch.setattr(module, "FILE_BYTES", 5000)
    for said, fault in [
        ("web page", reply(PAGE)),
        ("cut off", reply(whole[:-30], Content_Length=len(whole))),
        ("incomplete zip", reply(whole[:-30])),
        ("incomplete zip", reply(whole[:-30], Content_Length=None)),
        ("is damaged", reply(whole[:70] + bytes([whole[70] ^ 255]) + whole[71:])),
        ("only 0 bytes", reply()),
        ("not a zip", reply(b"No such document")),
        ("over the limit", reply(b"x" * 6000, Content_Length=None)),
        ("404", reply(status=404)),
    ]:
        ercot.faults[posted.number] = [fault] * 4
        with pytest.raises(NotFetched, match=said):
            Client().download(posted)
    ercot.faults[posted.number] = [reply(whole[:-30], Content_Length=len(whole))]
    assert Client().download(posted) == whole


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nX-Slow: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_a_reply_that_trickles_in_is_given_up(ercot, settings, start):
    settings.FETCH_TIMEOUT_SECONDS = 0.3
    ercot.faults["12331"] = [trickle(start)]
    with pytest.raises(NotFetched, match=r"not finished after 0\.3 s"):
        Client().listing(12331)


def test_a_redirect_is_followed_but_not_for_ever(ercot, posted):
    path = f"/misdownload/servlets/mirDownload?doclookupId={posted.number}"
    with serving() as other:
        other.files = ercot.files
        ercot.faults[posted.number] = [reply(status=302, Location=other.url + path)]
        assert Client().download(posted) == ercot.files[posted.number]
        assert other.asked == [posted.number]
    ercot.faults[posted.number] = [reply(status=302, Location=path)] * 6
    with pytest.raises(NotFetched, match="more than 5 times"):
        Client().download(posted)


def test_a_redirect_stays_on_the_web_and_on_https(ercot, tmp_path):
    for location in (tmp_path.as_uri(), ercot.url, "http://["):
        with pytest.raises(NotFetched, match="redirected away"):
            redirect_target(ercot.url.replace("http", "https"), location)


def test_a_publish_date_is_central_whatever_its_offset():
    [read], unread = rules.read_listing(
        12331, listing({"DocID": "1", "PublishDate": "2025-11-02T23:30:00-05:00"}, {"DocID": "2"})
    )
    assert read.published == datetime(2025, 11, 3, 5, 30, tzinfo=UTC)
    assert (read.day, unread) == (date(2025, 11, 3), 1)


def test_xml_is_taken_only_where_there_is_no_csv(ercot):
    csv = ercot.post_dam(DAY)
    alone = ercot.post(12331, "DAMSPNP4190_xml", "2025-06-02T12:35:00", "<a/>")
    assert [each.number for each in rules.without_twins(Client().listing(12331)[0])] == [csv, alone]


NAMES = st.builds(
    "x_to_{:08}_{:04}{}".format,
    st.sampled_from([0, 10101, 20250602, 20251302, 99991231]),
    st.integers(0, 9999),
    st.sampled_from(["_csv", "_xml", ".zip", "\0/\n"]),
)
VALUES = NAMES | st.none() | st.integers() | st.lists(st.integers())


@given(
    st.sampled_from(list(rules.TITLES)),
    st.fixed_dictionaries(
        {"DocID": st.just("1") | VALUES, "PublishDate": st.datetimes().map(str) | st.just("2025-06-02")},
        optional=dict.fromkeys(["FriendlyName", "ConstructedName", "ContentSize"], VALUES),
    ),
)
def test_any_entry_is_read_or_counted(report, entry):
    read, unread = rules.read_listing(report, listing(entry))
    assert len(rules.without_twins(read)) + unread == 1
    assert all(isinstance(each.day, date) and each.name.isprintable() for each in read)
