"""Log lines, as text or JSON, that carry the ids of the request or the job they came from."""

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
from pythonjsonlogger.json import JsonFormatter

if TYPE_CHECKING:
    from settlements.jobs.models import Job

View = Callable[[HttpRequest], HttpResponse]

request_log = logging.getLogger("gridsettle.request")
job_log = logging.getLogger("gridsettle.job")
_ids: ContextVar[Mapping[str, Any]] = ContextVar("log_ids")
_PLAIN_ID = re.compile(r"[\w.-]{1,64}", re.ASCII)
# At INFO these write a line for every tick, every new user, or every glyph of a PDF.
_NOISY_LOGGERS = ("celery.beat", "celery.app.trace", "celery.worker.strategy", "fontTools", "axes")


class Formatter(JsonFormatter):
    """The same fields as one JSON object, or as a line of text."""

    def __init__(self, as_json: bool) -> None:
        super().__init__(
            ["asctime", "levelname", "name", "process", "message"],
            rename_fields={
                "asctime": "time",
                "levelname": "level",
                "name": "logger",
                "process": "pid",
                "exc_info": "exception",
            },
        )
        self.as_json = as_json

    def formatTime(self, record: logging.LogRecord, datefmt: str | None = None) -> str:
        return datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")

    def add_fields(
        self, log_data: dict[str, Any], record: logging.LogRecord, message_dict: dict[str, Any]
    ) -> None:
        # Other libraries' extras are left out: Django's is the request, which would show its query string.
        standard = {name: value for name, value in vars(record).items() if name in self.reserved_attrs}
        super().add_fields(log_data, logging.makeLogRecord(standard), message_dict)
        log_data.update({**_ids.get({}), **getattr(record, "fields", {})})
        # Django logs a refused request after the middleware has returned.
        if request_id := getattr(getattr(record, "request", None), "request_id", None):
            log_data["request_id"] = request_id

    def serialize_log_record(self, log_data: dict[str, Any]) -> str:
        if self.as_json:
            return super().serialize_log_record(log_data)
        del log_data["logger"], log_data["pid"]
        head = [log_data.pop(name) for name in ("time", "level", "message")]
        trace = log_data.pop("exception", "")
        line = " ".join([*head, *(f"{name}={value}" for name, value in log_data.items())])
        return f"{line}\n{trace}".rstrip()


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
        for name in _NOISY_LOGGERS:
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
