"""Numbers from the environment, read strictly: `5m` must not pass for five seconds."""

import os
import re

from django.core.exceptions import ImproperlyConfigured

_LONGEST_TIMEOUT = 2_000_000  # its milliseconds must fit 32 bits


def whole(name: str, default: int, least: int = 1) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not re.fullmatch(r"[0-9]{1,9}", text) or int(text) < least:
        raise ImproperlyConfigured(f"{name} must be a whole number, {least} or more, and not {text!r}.")
    return int(text)


def seconds(name: str, default: float, *, may_be_zero: bool = True) -> float:
    return _seconds(name, os.environ.get(name, "").strip() or str(default), may_be_zero)


def timeout(name: str, default: float, *, may_be_zero: bool = True) -> float:
    """Seconds that PostgreSQL can hold as a limit."""
    if (found := seconds(name, default, may_be_zero=may_be_zero)) > _LONGEST_TIMEOUT:
        raise ImproperlyConfigured(f"{name} must be at most {_LONGEST_TIMEOUT} seconds.")
    return found


def seconds_by_name(name: str) -> dict[str, float]:
    """Reads `day=3600,import=600`."""
    pairs = [pair.partition("=") for pair in os.environ.get(name, "").split(",") if pair.strip()]
    return {key.strip(): _seconds(f"{key.strip()} in {name}", text.strip(), False) for key, _, text in pairs}


def _seconds(name: str, text: str, may_be_zero: bool) -> float:
    if not re.fullmatch(r"[0-9]{1,9}|[0-9]{0,9}\.[0-9]+", text) or not (may_be_zero or float(text)):
        wanted = "a number of seconds" if may_be_zero else "a number of seconds above 0"
        raise ImproperlyConfigured(f"{name} must be {wanted}, and not {text!r}.")
    return float(text)
