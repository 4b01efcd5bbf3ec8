"""One error format: {"type", "errors": [{"code", "detail", "attr"}]}."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from drf_standardized_errors.handler import ExceptionHandler
from rest_framework import exceptions

from settlements.kernel.errors import Busy, UserError
from settlements.store.references import Conflict


class ConflictResponse(exceptions.APIException):
    status_code = 409
    default_code = "conflict"


class Unavailable(exceptions.APIException):
    status_code = 503
    default_code = "unavailable"
    default_detail = "The database did not answer. Repeat the request with the same Idempotency-Key."
    wait = 1


class MarketBusy(Unavailable):
    default_code = "busy"
    wait = 5


class Handler(ExceptionHandler):
    def convert_known_exceptions(self, exc: Exception) -> Exception:
        if isinstance(exc, Busy):
            return MarketBusy(str(exc))
        if isinstance(exc, Conflict):
            return ConflictResponse(str(exc))
        if isinstance(exc, UserError):
            return exceptions.ValidationError({"non_field_errors": [str(exc)]}, "refused")
        if isinstance(exc, PermissionDenied) and exc.args:
            return exceptions.PermissionDenied(str(exc))
        if isinstance(exc, SuspiciousOperation | RecursionError):
            return exceptions.ParseError("The request is too large or too deeply nested.")
        if isinstance(exc, OperationalError):
            return Unavailable()
        return super().convert_known_exceptions(exc)

    def report_exception(self, exc: exceptions.APIException, response: Any) -> None:
        if not isinstance(exc, MarketBusy):  # an ordinary answer, which needs no traceback
            super().report_exception(exc, response)


def messages_of(detail: Any) -> Iterator[str]:
    """The messages in a validation error, however nested."""
    if isinstance(detail, str):
        yield detail
    else:
        for part in detail.values() if isinstance(detail, dict) else detail:
            yield from messages_of(part)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return defaults.page_not_found(request, exception)
    error = {"code": "not_found", "detail": "Not found.", "attr": None}
    return JsonResponse({"type": "client_error", "errors": [error]}, status=404)


# The first release's name.
Contradiction = ConflictResponse
