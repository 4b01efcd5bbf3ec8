"""Where the servers are. A database or broker that the environment does not name is embedded."""

import os
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from config.runtime.embedded import Postgres, Valkey

_REDIS_SCHEMES = {
    "redis": "redis",
    "rediss": "rediss",
    "unix": "redis+socket",
    "redis+socket": "redis+socket",
}
_CERTIFICATE_CHECKS = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")
_IMPLICIT_TLS_PORT = 465

# A peer that has vanished without closing its connection is given up after a minute.
KEEPALIVE_IDLE, KEEPALIVE_INTERVAL, KEEPALIVE_COUNT = 30, 10, 3
DEAD_PEER_SECONDS = KEEPALIVE_IDLE + KEEPALIVE_INTERVAL * KEEPALIVE_COUNT


def database(home: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL") or Postgres(home).url
    try:
        with warnings.catch_warnings(action="ignore"):
            found = environ.Env.db_url_config(url)
    except ValueError:
        found = {}
    if found.get("ENGINE") != "django.db.backends.postgresql" or not found.get("NAME"):
        raise ImproperlyConfigured(
            "DATABASE_URL must name a PostgreSQL database, as in postgres://user:password@host:5432/name."
        )
    options = {
        "connect_timeout": 10,
        "application_name": "gridsettle",
        "keepalives": 1,
        "keepalives_idle": KEEPALIVE_IDLE,
        "keepalives_interval": KEEPALIVE_INTERVAL,
        "keepalives_count": KEEPALIVE_COUNT,
        **found.get("OPTIONS", {}),
    }
    # A socket's folder is written ?host=/run/postgresql, or percent-encoded in the host's place.
    for name in ("host", "port", "user", "password"):
        found[name.upper()] = options.pop(name, found.get(name.upper(), ""))
    found["HOST"] = unquote(found["HOST"])
    return {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True, **found, "OPTIONS": options}


def broker(home: Path) -> str:
    url = os.environ.get("REDIS_URL") or Valkey(home).url
    scheme, _, rest = url.partition("://")
    try:
        if urlsplit(url).port != 0:
            return _verified(url) if scheme == "rediss" else f"{_REDIS_SCHEMES[scheme]}://{rest}"
    except (KeyError, ValueError):
        pass
    raise ImproperlyConfigured("REDIS_URL must name a Redis server, as in redis://:password@host:6379/0.")


def _verified(url: str) -> str:
    """Kombu checks no certificate unless it is told to, nor when it does not understand what it is told."""
    parts = urlsplit(url)
    query = dict(parse_qsl(parts.query))
    check = query.setdefault("ssl_cert_reqs", "required")
    if check not in _CERTIFICATE_CHECKS:
        raise ImproperlyConfigured(
            f"ssl_cert_reqs in REDIS_URL is required, optional or none, not {check!r}."
        )
    query.setdefault("ssl_check_hostname", "false" if check.lower().endswith("none") else "true")
    return parts._replace(query=urlencode(query)).geturl()


def mail() -> dict[str, Any]:
    """Django's EMAIL_ settings."""
    if not (url := os.environ.get("EMAIL_URL")):
        return {}
    scheme, separator, rest = url.partition("://")
    if scheme.lower() == "smtps":  # django-environ would take it for STARTTLS
        url = f"smtp+ssl{separator}{rest}"
    with suppress(ValueError, ImproperlyConfigured):
        if (found := environ.Env.email_url_config(url)).get("EMAIL_BACKEND"):
            if found.get("EMAIL_USE_SSL"):
                found["EMAIL_PORT"] = found["EMAIL_PORT"] or _IMPLICIT_TLS_PORT
            return {name: value for name, value in found.items() if value is not None}
    raise ImproperlyConfigured("EMAIL_URL must name a mail server, as in smtp+tls://user:password@host:587.")
