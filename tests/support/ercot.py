"""A stand-in for ERCOT's server, on loopback."""

import hashlib
import json
import threading
from collections import defaultdict
from contextlib import contextmanager, suppress
from datetime import date, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from django.utils import timezone

from tests.support.files import zipped

DAM_HEADER = "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag"
RT_HEADER = (
    "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,"
    "SettlementPointPrice,DSTFlag"
)


def reply(body=b"", status=200, **headers):
    def send(handler):
        handler.send_response(status)
        for name, value in ({"Content_Length": len(body)} | headers).items():
            if value is not None:
                handler.send_header(name.replace("_", "-"), str(value))
        handler.end_headers()
        handler.wfile.write(body)

    return send


def trickle(start):
    """Sends `start`, and then a byte at a time, often enough that no single read times out."""

    def send(handler):
        handler.wfile.write(start)
        while not handler.server.stopped.wait(0.02):
            handler.wfile.write(b"x")

    return send


def dam_csv(day, **prices):
    rows = [f"{day:%m/%d/%Y},{h:02}:00,{p},{price},N" for h in range(1, 25) for p, price in prices.items()]
    return "\r\n".join([DAM_HEADER, *rows])


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        path, _, key = self.path.partition("=")
        server.asked.append(key)
        with suppress(OSError):
            server.on_request(key)
            if server.faults[key]:
                server.faults[key].pop(0)(self)
            elif path == "/misapp/servlets/IceDocListJsonWS?reportTypeId":
                listed = [{"Document": entry} for entry in reversed(server.listed[int(key)])]
                reply(json.dumps({"ListDocsByRptTypeRes": {"DocumentList": listed}}).encode())(self)
            elif path == "/misdownload/servlets/mirDownload?doclookupId" and key in server.files:
                reply(server.files[key])(self)
            else:
                reply(status=404)(self)

    def log_message(self, *args):
        pass


class Ercot(ThreadingHTTPServer):
    """`faults` holds, by report or document number, the replies that come before the right one."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.listed, self.faults = defaultdict(list), defaultdict(list)
        self.files, self.asked = {}, []
        self.stopped = threading.Event()
        self.on_request = lambda key: None

    @property
    def downloaded(self):
        return [key for key in self.asked if key in self.files]

    def post(self, report, name, published, content):
        number = str(1_000_000 + len(self.files))
        members = content if isinstance(content, dict) else {f"{name}.csv": content}
        self.files[number] = zipped({member: text.encode() for member, text in members.items()})
        entry = {"DocID": number, "PublishDate": f"{published}-05:00", "FriendlyName": name}
        entry |= {"ConstructedName": f"cdr.{report:08}.{number}.{name}.zip"}
        self.listed[report].append(entry | {"ContentSize": str(len(self.files[number]))})
        return number

    def post_dam(self, day, **prices):
        published = f"{day - timedelta(1)}T12:35:00"
        self.post(12331, "DAMSPNP4190_xml", published, "<never/>")
        return self.post(12331, "DAMSPNP4190_csv", published, dam_csv(day, **(prices or {"A": 10})))

    def post_interval(self, day, hour, interval, price, mark="", late=2):
        end = datetime(day.year, day.month, day.day) + timedelta(hours=hour - 1, minutes=15 * interval)
        row = f"{day:%m/%d/%Y},{hour},{interval},A,HU,{price},{'Y' if 'xhr' in mark else 'N'}"
        published = (end + timedelta(minutes=late)).isoformat()
        return self.post(12301, f"SPPHLZNP6905{mark}_{end:%Y%m%d_%H%M}_csv", published, f"{RT_HEADER}\n{row}")


@contextmanager
def serving():
    with Ercot() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.stopped.set()
            server.shutdown()


def record_a_fetch(market):
    """The rows that a fetch of one bad file leaves."""
    now = timezone.now()
    market.fetches.create(kinds="dam-prices", status="incomplete", seen=now, session=0)
    file = {"content": b"x", "size": 1, "sha256": hashlib.sha256(b"x").hexdigest(), "downloaded": now}
    listed = {"report": 12331, "document": "1", "name": "a.zip", "published": now, "day": date(2025, 6, 2)}
    market.downloads.create(kind="dam-prices", status="refused", **listed, **file)
