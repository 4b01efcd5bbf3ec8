"""One-time codes (RFC 6238) for users who log in with a password."""

from datetime import datetime, timedelta
from typing import Any

import pyotp
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.utils import timezone

from settlements.access.models import OneTimeKey
from settlements.kernel.errors import UserError

OFF, OPTIONAL, REQUIRED = "off", "optional", "required"
ISSUER = "gridsettle"


class PasswordAndCode(ModelBackend):
    """A wrong code fails as a wrong password does, so it counts toward a lockout and tells nothing."""

    def authenticate(
        self, request: Any, username: str | None = None, password: str | None = None, **more: Any
    ) -> Any:
        user = super().authenticate(request, username, password, **more)
        if user and has_key(user) and not _use_code(user, more.get("code") or ""):
            return None
        return user


def has_key(user: User) -> bool:
    return settings.ONE_TIME_CODES != OFF and OneTimeKey.objects.filter(user=user).exists()


def must_enrol(user: User) -> bool:
    return settings.ONE_TIME_CODES == REQUIRED and not has_key(user)


def wrong_login() -> str:
    if settings.ONE_TIME_CODES == OFF:
        return "Wrong username or password."
    return "Wrong username, password or one-time code."


def new_secret() -> str:
    return pyotp.random_base32()


def setup_address(user: User, secret: str) -> str:
    """What an authenticator app reads from the QR code."""
    return pyotp.TOTP(secret).provisioning_uri(user.username, issuer_name=ISSUER)


def enrol(user: User, secret: str, code: str) -> None:
    """`code` shows that the user's app holds the secret."""
    if (step := _step_of(secret, code, timezone.now())) is None:
        raise UserError("That code is not right. Check your device's clock, and type the current one.")
    if not OneTimeKey.objects.get_or_create(user=user, defaults={"secret": secret, "last_step": step})[1]:
        raise UserError(f"{user} has one-time codes already. A superuser can reset them.")


def reset(user: User) -> None:
    if not OneTimeKey.objects.filter(user=user).delete()[0]:
        raise UserError(f"{user} has not set up one-time codes.")


def _use_code(user: User, code: str) -> bool:
    """A code works once, even in two requests at the same moment."""
    keys = OneTimeKey.objects.filter(user=user)
    step = _step_of(keys.get().secret, code, timezone.now())
    return step is not None and bool(keys.filter(last_step__lt=step).update(last_step=step))


def _step_of(secret: str, code: str, now: datetime) -> int | None:
    """The half-minute that the code belongs to. Clocks may differ by one."""
    generator, code = pyotp.TOTP(secret), "".join(code.split())
    moments = (now + timedelta(seconds=generator.interval * drift) for drift in (1, 0, -1))
    return next(
        (generator.timecode(moment) for moment in moments if generator.verify(code, for_time=moment)), None
    )
