"""Requests to ERCOT's server: paced, retried, and bounded in time and size."""

import re
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from email.message import Message
from email.utils import parsedate_to_datetime
from http.client import HTTPException, IncompleteRead
from urllib import request
from urllib.parse import urljoin, urlsplit

from django.conf import settings

from settlements.downloads.rules import Document, read_listing
from settlements.files import limits
from settlements.files.problems import BadFile
from settlements.files.reading import archives
from settlements.files.sources import SourceFile
from settlements.kernel.errors import UserError

LISTING_BYTES, FILE_BYTES = 32 * limits.MIB, limits.UPLOAD_BYTES
BACK_OFF = (2, 4, 8)  # pauses before the second try, the third and the fourth
LONGEST_WAIT = 120  # seconds; a server that asks for more is left alone until the next fetch
REDIRECTS = 5
FAILURES_IN_A_ROW = 3
_BLOCKED = "ERCOT blocks callers outside the United States"
_HTML = re.compile(rb"<(!doctype\s+html|html|head|body|title|h1|script)\b", re.IGNORECASE)


class NotFetched(Exception):
    """Why a listing or a file was not obtained."""


class _Passing(NotFetched):
    """Worth another try, after `wait` seconds at least."""

    def __init__(self, message: str, wait: float = 0, throttled: bool = False) -> None:
        super().__init__(message)
        self.wait, self.throttled = wait, throttled


@dataclass(frozen=True)
class _Reply:
    status: int
    headers: Message
    body: bytes


class Client:
    def __init__(self, sleep: Callable[[float], None] = time.sleep) -> None:
        self.base, self.pause = settings.ERCOT_URL.rstrip("/"), settings.FETCH_PAUSE_SECONDS
        if not _is_web_address(self.base):
            raise UserError("GRIDSETTLE_ERCOT_URL must be an address that starts with https:// or http://.")
        self.sleep = sleep
        self.last_request: float | None = None
        self.failures = 0

    @property
    def has_given_up(self) -> bool:
        """Whether the server is down, or has asked to be left alone."""
        return self.failures >= FAILURES_IN_A_ROW

    def listing(self, report: int) -> tuple[list[Document], int]:
        reply = self._get(f"/misapp/servlets/IceDocListJsonWS?reportTypeId={report}", LISTING_BYTES)
        try:
            return read_listing(report, reply)
        except ValueError as error:
            raise NotFetched(str(error)) from None

    def download(self, document: Document) -> bytes:
        if (document.size or 0) > FILE_BYTES:
            raise _too_large(FILE_BYTES)
        data = self._get(f"/misdownload/servlets/mirDownload?doclookupId={document.number}", FILE_BYTES)
        if data.startswith(archives.ZIP):
            try:
                source = SourceFile(document.name, data)
                archive = archives.open_zip(source)
                for member in archive.infolist():
                    archives.read_member(source, archive, member)
            except BadFile as error:
                raise NotFetched(f"it {error.problems[0].cause}") from None
        elif len(data) < (document.size or 1):  # only a zip shows by itself that it is whole
            raise NotFetched(f"only {len(data):,} bytes came, and they are not a zip file")
        return data

    def _get(self, path: str, most: int) -> bytes:
        wait, pauses = 0.0, list(BACK_OFF)
        while True:
            try:
                body = self._follow(self.base + path, most, wait)
            except _Passing as error:
                if not pauses or error.wait > LONGEST_WAIT:
                    self.failures += FAILURES_IN_A_ROW if error.throttled or error.wait else 1
                    raise
                wait = max(error.wait, self.pause * pauses.pop(0))
            else:
                if _HTML.search(body[:1024]) and body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
                    self.failures += 1
                    raise NotFetched(f"a web page came instead; {_BLOCKED}")
                self.failures = 0
                return body

    def _follow(self, url: str, most: int, wait: float) -> bytes:
        for _ in range(REDIRECTS + 1):
            reply = self._paced(url, most, wait)
            if reply.status == 200:
                return reply.body
            answer = f"the server answered {reply.status}"
            if reply.status == 429 or reply.status >= 500:
                wait = _retry_after(reply.headers)
                asked = f", and asked for a wait of {wait:,.0f} s" if wait else ""
                raise _Passing(answer + asked, wait, throttled=reply.status == 429)
            if reply.status == 403:
                self.failures += 1
                raise NotFetched(f"{answer}; {_BLOCKED}")
            if reply.status not in (301, 302, 303, 307, 308) or not reply.headers["Location"]:
                raise NotFetched(answer)
            url, wait = redirect_target(url, reply.headers["Location"]), 0
        raise NotFetched(f"it was redirected more than {REDIRECTS} times")

    def _paced(self, url: str, most: int, wait: float) -> _Reply:
        if self.last_request is not None:
            self.sleep(max(wait, self.pause - (time.monotonic() - self.last_request), 0))
        seconds, outcome = settings.FETCH_TIMEOUT_SECONDS, Future[_Reply]()

        def ask() -> None:
            try:
                outcome.set_result(_request(url, most, seconds))
            except Exception as error:
                outcome.set_exception(error)

        # A socket's timeout bounds each read, but not a name's look-up or a reply that trickles in.
        threading.Thread(target=ask, daemon=True).start()
        try:
            return outcome.result(seconds)
        except TimeoutError:
            self.failures += 1
            raise NotFetched(f"the server had not finished after {seconds:g} s") from None
        except IncompleteRead:
            raise _Passing("the reply was cut off") from None
        except (OSError, HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            said = getattr(cause, "strerror", None) or type(cause).__name__
            raise _Passing(f"the connection failed ({said})") from None
        finally:
            self.last_request = time.monotonic()


def redirect_target(url: str, location: str) -> str:
    with suppress(ValueError):
        target = urljoin(url, location)
        if _is_web_address(target) and urlsplit(target).scheme in ("https", urlsplit(url).scheme):
            return target
    raise NotFetched("it was redirected away from HTTPS, or to something that is no web address")


def _is_web_address(url: str) -> bool:
    with suppress(ValueError):
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    return False


def _request(url: str, most: int, seconds: float) -> _Reply:
    deadline, parts = time.monotonic() + seconds, urlsplit(url)
    opener = request.OpenerDirector()  # with none of the usual handlers for redirects, errors or files
    opener.add_handler(request.HTTPSHandler() if parts.scheme == "https" else request.HTTPHandler())
    if parts.hostname not in ("127.0.0.1", "::1", "localhost"):
        opener.add_handler(request.ProxyHandler())
    with opener.open(request.Request(url, headers={"User-Agent": "gridsettle"}), timeout=seconds) as reply:
        body = bytearray()
        while reply.status == 200 and (chunk := reply.read1(limits.MIB)):
            body += chunk
            if len(body) + (reply.length or 0) > most:
                raise _too_large(most)
            if time.monotonic() > deadline:
                raise TimeoutError
        if reply.status == 200 and reply.length:
            raise IncompleteRead(b"", reply.length)
        return _Reply(reply.status, reply.headers, bytes(body))


def _too_large(most: int) -> NotFetched:
    return NotFetched(f"it is over the limit of {most / limits.MIB:g} MiB")


def _retry_after(headers: Message) -> float:
    text = (headers["Retry-After"] or "").strip()
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text)
    with suppress(ValueError, OverflowError):
        return max(0, parsedate_to_datetime(text).timestamp() - time.time())
    return 0
