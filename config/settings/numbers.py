"""Numbers from the environment, read strictly: `5m` must not pass for five seconds."""

import os
import re

from django.core.exceptions import ImproperlyConfigured


def whole(name: str, default: int, least: int = 1) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not re.fullmatch(r"[0-9]{1,9}", text) or int(text) < least:
        raise ImproperlyConfigured(f"{name} must be a whole number, {least} or more, and not {text!r}.")
    return int(text)


def seconds(name: str, default: float, *, may_be_zero: bool = True) -> float:
    text = os.environ.get(name, "").strip() or str(default)
    if not re.fullmatch(r"[0-9]{1,9}|[0-9]{0,9}\.[0-9]+", text) or not (may_be_zero or float(text)):
        wanted = "a number of seconds" if may_be_zero else "a number of seconds above 0"
        raise ImproperlyConfigured(f"{name} must be {wanted}, and not {text!r}.")
    return float(text)
