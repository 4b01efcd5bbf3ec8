"""A request's body is measured before anything reads it, and only a logged-in user may send files."""

from tempfile import SpooledTemporaryFile
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from rest_framework.exceptions import AuthenticationFailed

from settlements.access.callers import caller_for
from settlements.files import limits
from settlements.web.gate import BearerToken
from settlements.web.proxies import View

_PIECE = 64 * 1024


def bounded_body(get_response: View) -> View:
    def middleware(request: Any) -> HttpResponse:
        declared = str(request.META.get("CONTENT_LENGTH") or "")
        if declared or "chunked" not in request.headers.get("Transfer-Encoding", "").lower():
            try:
                size = int(declared or 0)
            except ValueError:
                return _refusal(request, 400, "bad_length", "The Content-Length is not a number.")
            if size > settings.DATA_UPLOAD_MAX_MEMORY_SIZE and size > (limit := _size_limit(request)):
                return _too_large(request, limit)
            return get_response(request)

        # Django reads only as far as Content-Length, so a chunked body is gathered here and given one.
        if not request.META.get("wsgi.input_terminated"):
            return _refusal(request, 411, "length_required", "This server needs a Content-Length.")
        limit = _size_limit(request)
        with SpooledTemporaryFile(settings.DATA_UPLOAD_MAX_MEMORY_SIZE) as body:
            try:
                while piece := request.META["wsgi.input"].read(_PIECE):
                    if body.tell() + len(piece) > limit:
                        return _too_large(request, limit)
                    body.write(piece)
            except OSError:
                return _refusal(request, 400, "parse_error", "The body could not be read to its end.")
            request.META["CONTENT_LENGTH"] = str(body.tell())
            body.seek(0)
            request._stream = body
            return get_response(request)

    return middleware


def _size_limit(request: HttpRequest) -> int:
    small: int = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    if request.content_type == "multipart/form-data" and _is_logged_in(request):
        return limits.UPLOAD_BYTES + small  # the files, and the form around them
    return small


def _is_logged_in(request: Any) -> bool:
    try:
        user, _ = BearerToken().authenticate(request) or (request.user, None)
    except AuthenticationFailed:
        return False
    return bool(caller_for(user).roles)


def _too_large(request: HttpRequest, limit: int) -> HttpResponse:
    if not _is_logged_in(request):
        response = _refusal(request, 401, "not_authenticated", "Log in before sending so large a request.")
        response["WWW-Authenticate"] = "Bearer"
        return response
    if limit > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
        most = f"{limits.UPLOAD_BYTES // limits.MIB} MiB for the files of one upload; zip or split them"
    else:
        most = f"{limit:,} bytes"
    return _refusal(request, 413, "too_large", f"The request is over the limit of {most}.")


def _refusal(request: HttpRequest, status: int, code: str, detail: str) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return HttpResponse(detail, "text/plain", status)
    error = {"code": code, "detail": detail, "attr": None}
    return JsonResponse({"type": "client_error", "errors": [error]}, status=status)
