"""Log lines, as text or JSON, that carry the ids of the request or the job they came from."""

import json
import logging
import re
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse

if TYPE_CHECKING:
    from settlements.jobs.models import Job

View = Callable[[HttpRequest], HttpResponse]

request_log = logging.getLogger("gridsettle.request")
job_log = logging.getLogger("gridsettle.job")
_ids: ContextVar[Mapping[str, Any]] = ContextVar("log_ids")
_PLAIN_ID = re.compile(r"[\w.-]{1,64}", re.ASCII)
# At INFO these write a line for every tick, every new user, or every glyph of a PDF.
_CHATTY = ("celery.beat", "celery.app.trace", "celery.worker.strategy", "fontTools", "axes")


class Formatter(logging.Formatter):
    def __init__(self, as_json: bool) -> None:
        super().__init__()
        self.as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        moment = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        fields = {**_ids.get({}), **getattr(record, "fields", {})}
        # Django logs a refused request after the middleware has returned.
        if request_id := getattr(getattr(record, "request", None), "request_id", None):
            fields["request_id"] = request_id
        trace = self.formatException(record.exc_info) if record.exc_info else ""
        if self.as_json:
            head = {"time": moment, "level": record.levelname, "logger": record.name, "pid": record.process}
            tail = {"exception": trace} if trace else {}
            return json.dumps({**head, "message": record.getMessage(), **fields, **tail}, default=str)
        pairs = "".join(f" {name}={value}" for name, value in fields.items())
        return f"{moment} {record.levelname} {record.getMessage()}{pairs}\n{trace}".rstrip()


def configure(options: Mapping[str, str]) -> None:
    level = options["level"].upper()
    if options["format"] not in ("text", "json") or level not in logging.getLevelNamesMapping():
        raise ImproperlyConfigured(
            "GRIDSETTLE_LOG_FORMAT is text or json; GRIDSETTLE_LOG_LEVEL is DEBUG, INFO, WARNING or ERROR."
        )
    handler = logging.StreamHandler()
    handler.setFormatter(Formatter(as_json=options["format"] == "json"))
    logging.basicConfig(level=level, handlers=[handler])
    logging.captureWarnings(True)
    django = logging.getLogger("django")
    django.handlers.clear()
    django.setLevel(logging.NOTSET)
    if level != "DEBUG":
        for name in _CHATTY:
            logging.getLogger(name).setLevel(logging.WARNING)
        logging.getLogger("django.request").setLevel(logging.ERROR)  # the request's own line has its status


@contextmanager
def _timed(log: logging.Logger, message: str, **ids: Any) -> Iterator[dict[str, Any]]:
    """Put `ids` on every line logged inside, and end with one that says how long it took."""
    token, began, fields = _ids.set({**_ids.get({}), **ids}), time.perf_counter(), dict[str, Any]()
    try:
        yield fields
    finally:
        log.info(message, extra={"fields": {**fields, "seconds": round(time.perf_counter() - began, 3)}})
        _ids.reset(token)


def identify_requests(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        offered = request.headers.get("X-Request-ID", "")
        request_id = offered if _PLAIN_ID.fullmatch(offered) else uuid.uuid4().hex
        request.request_id = request_id  # type: ignore[attr-defined]
        with _timed(request_log, "request", request_id=request_id) as fields:
            response = get_response(request)
            fields.update(method=request.method, path=request.path, status=response.status_code)
        response["X-Request-ID"] = request_id
        return response

    return middleware


@contextmanager
def identify_job(job: "Job") -> Iterator[None]:
    with _timed(job_log, "job", job_id=job.pk, kind=job.kind, key=job.key) as fields:
        yield
        fields.update(market_id=job.market_id, attempt=job.attempts, status=job.status)
