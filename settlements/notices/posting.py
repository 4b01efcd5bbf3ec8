"""One signed POST, as Standard Webhooks describes it. Nothing here touches the database.

It uses `http.client`, which follows no redirect and takes no proxy or password from the environment.
"""

import base64
import hmac
import http.client
import re
import secrets
import socket
import ssl
import threading
import time
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from functools import cache
from http import HTTPStatus
from typing import NamedTuple

from django.conf import settings

from settlements.kernel.errors import UserError

_PREFIX = "whsec_"
_URL = re.compile(
    r"(?P<scheme>https?)://(?P<host>[a-z0-9_.-]{1,253}|\[[0-9a-f:]+\])(?::(?P<port>[0-9]{1,5}))?"
    r'(?P<path>[/?][!"$-~]*)?',
    re.IGNORECASE | re.ASCII,
)
_BUSY = (429, 502, 503, 504)


class Origin(NamedTuple):
    secure: bool
    host: str
    port: int


@dataclass(frozen=True)
class Outcome:
    text: str
    status: int | None = None  # none if there was no answer
    retry_after: float = 0

    @property
    def accepted(self) -> bool:
        return self.status is not None and 200 <= self.status < 300

    @property
    def unavailable(self) -> bool:
        """Whether the trouble is the receiver's, so that the next event would fare no better."""
        return self.status is None or self.status in _BUSY

    @property
    def gone(self) -> bool:
        return self.status == HTTPStatus.GONE


def new_secret() -> str:
    return _PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def sign(secret: str, message_id: str, timestamp: int, body: bytes) -> str:
    key = base64.b64decode(secret.removeprefix(_PREFIX))
    digest = hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return f"v1,{base64.b64encode(digest).decode()}"


def require_allowed(url: str) -> tuple[Origin, str]:
    """The URL's origin and path. This compares text, so a host that is not allowed is never looked up."""
    if (parts := _split(url)) is None:
        raise UserError("Give an address such as https://example.com/hooks, with no password, # or space.")
    allowed = (_split(each if "://" in each else f"https://{each}") for each in settings.WEBHOOK_HOSTS)
    if (origin := parts[0]) not in (each[0] for each in allowed if each and each[1] == "/"):
        raise UserError(
            f"An administrator has not allowed webhooks to {origin.host}, on port {origin.port}"
            f"{'' if origin.secure else ', without TLS'}."
        )
    return parts


def post(url: str, keys: Sequence[str], message_id: str, body: bytes) -> Outcome:
    """Only the answer's status and headers are read, within WEBHOOK_SECONDS."""
    try:
        origin, path = require_allowed(url)
    except UserError as refusal:
        return Outcome(str(refusal))
    now, deadline = int(time.time()), time.monotonic() + settings.WEBHOOK_SECONDS
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "gridsettle",
        "Connection": "close",
        "webhook-id": message_id,
        "webhook-timestamp": str(now),
        "webhook-signature": " ".join(sign(key, message_id, now, body) for key in keys),
    }
    try:
        outcome = _exchange(origin, path, headers, body, deadline)
    except ssl.SSLCertVerificationError as error:
        outcome = Outcome(f"Its certificate is not valid: {error.verify_message}")
    except OSError as error:
        outcome = Outcome(f"No answer: {error.strerror or error}.")
    except (http.client.HTTPException, ValueError):  # their messages would quote the reply
        outcome = Outcome("No valid HTTP answer.")
    late = time.monotonic() >= deadline
    return Outcome(f"No answer within {settings.WEBHOOK_SECONDS:g} s.") if late else outcome


def _split(url: str) -> tuple[Origin, str] | None:
    if not (found := _URL.fullmatch(url.strip())):
        return None
    secure = found["scheme"].lower() == "https"
    origin = Origin(secure, found["host"].lower().strip("[]"), int(found["port"] or (443 if secure else 80)))
    return (origin, "/" + (found["path"] or "").removeprefix("/")) if 0 < origin.port < 2**16 else None


def _exchange(origin: Origin, path: str, headers: dict[str, str], body: bytes, deadline: float) -> Outcome:
    with _connect(origin, deadline) as plain, plain.dup() as handle:
        # A socket's timeout starts again with each byte, so a receiver that drips is cut off by a timer.
        timer = threading.Timer(deadline - time.monotonic(), _cut_off, [handle])
        timer.daemon = True
        timer.start()
        try:
            client = http.client.HTTPConnection(origin.host, origin.port)
            client.default_port = 443 if origin.secure else 80
            client.sock = _tls().wrap_socket(plain, server_hostname=origin.host) if origin.secure else plain
            with closing(client):
                client.request("POST", path, body, headers)
                with client.getresponse() as answer:
                    return _outcome(answer.status, answer.getheader("Retry-After", ""))
        finally:
            timer.cancel()
            timer.join()


def _connect(origin: Origin, deadline: float) -> socket.socket:
    """Each of the host's addresses in turn, with a share of the time."""
    found = socket.getaddrinfo(origin.host, origin.port, type=socket.SOCK_STREAM)
    failure: OSError = TimeoutError("timed out")
    for tried, (*_, address) in enumerate(found):
        if (left := deadline - time.monotonic()) <= 0:
            break
        try:
            link = socket.create_connection((str(address[0]), origin.port), left / (len(found) - tried))
        except OSError as error:
            failure = error
        else:
            link.settimeout(left)
            return link
    raise failure


def _cut_off(handle: socket.socket) -> None:
    with suppress(OSError):
        handle.shutdown(socket.SHUT_RDWR)


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


def _outcome(status: int, retry_after: str) -> Outcome:
    notes = {3: " Redirects are not followed."}.get(status // 100, "")
    if status == HTTPStatus.GONE:
        notes = " That pauses the webhook."
    answer = f"{status} {http.client.responses.get(status, '')}".strip()
    return Outcome(f"It answered {answer}.{notes}", status, _seconds(retry_after.strip()))


def _seconds(retry_after: str) -> float:
    try:
        if retry_after.isdecimal():
            return float(retry_after)
        return max(0, parsedate_to_datetime(retry_after).timestamp() - time.time())
    except (ValueError, OverflowError):
        return 0
