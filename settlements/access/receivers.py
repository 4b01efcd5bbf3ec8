"""Logins go on the audit trail."""

from typing import Any

from django.contrib.auth.signals import user_logged_in, user_logged_out, user_login_failed
from django.dispatch import receiver

from settlements.access.audit import record
from settlements.access.models import Via
from settlements.compat import legacy_names


def _record(event: str, username: str, request: Any) -> None:
    via = Via.API if getattr(request, "path", "").startswith("/api/") else Via.ADMIN
    address = getattr(request, "META", {}).get("REMOTE_ADDR")
    record(username[:150], via, event, detail={"address": address})


@receiver(user_logged_in)
def logged_in(user: Any, request: Any, **_: Any) -> None:
    _record("login", user.username, request)


@receiver(user_logged_out)
def logged_out(user: Any, request: Any, **_: Any) -> None:
    if user:
        _record("logout", user.username, request)


@receiver(user_login_failed)
def login_failed(credentials: dict[str, Any], request: Any = None, **_: Any) -> None:
    _record("failed login", str(credentials.get("username", "")), request)


__getattr__ = legacy_names(__name__, "upload_held")
