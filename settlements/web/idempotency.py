"""Idempotency-Key: a repeated write gets the first one's answer and does nothing more."""

import hashlib
import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import QueryDict
from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework import exceptions
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from settlements.access.models import Replay
from settlements.web.errors import ConflictResponse

HEADER = "Idempotency-Key"
KEPT_FOR = timedelta(days=30)


def once(request: Request, write: Callable[[], Response]) -> Response:
    """The key commits with the write, so a refused or interrupted request can be sent again."""
    key = request.headers.get(HEADER)
    if not key:
        return write()
    if len(key) > 255 or not key.isprintable():
        raise exceptions.ValidationError({HEADER: ["Use at most 255 printable characters."]})
    user: Any = request.user
    fingerprint = _fingerprint(request)
    Replay.objects.filter(created__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        # A request that races with the same key waits here, on the unique index, for this one to end.
        replay, new = Replay.objects.get_or_create(user=user, key=key, defaults={"fingerprint": fingerprint})
        if new:
            response = write()
            replay.status, replay.location = response.status_code, response.get("Location", "")
            replay.body = JSONRenderer().render(response.data).decode()
            replay.save()
            return response
    if replay.fingerprint != fingerprint:
        raise ConflictResponse(f"This {HEADER} was used for another request.", "idempotency_key_reused")
    headers = {"Idempotent-Replayed": "true"} | ({"Location": replay.location} if replay.location else {})
    return Response(json.loads(replay.body or "null"), replay.status, headers=headers)


def _fingerprint(request: Request) -> str:
    data = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    content = json.dumps([request.path, data], sort_keys=True, default=_file_digest)
    return salted_hmac(HEADER, content, algorithm="sha256").hexdigest()  # keyed: it may hold a password


def _file_digest(file: UploadedFile) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()
