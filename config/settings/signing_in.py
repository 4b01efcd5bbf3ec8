"""One-time codes and the OpenID Connect provider, both off unless the environment asks for them."""

import os
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def one_time_codes() -> str:
    mode = os.environ.get("GRIDSETTLE_ONE_TIME_CODES", "").strip() or "off"
    if mode not in ("off", "optional", "required"):
        raise ImproperlyConfigured(
            f"GRIDSETTLE_ONE_TIME_CODES must be off, optional or required, and not {mode!r}."
        )
    return mode


def provider() -> tuple[str, str, str, str]:
    """Its issuer, our client's id and secret, and the name on the login page."""
    issuer, client, secret, name = (
        os.environ.get(variable, "").strip()
        for variable in (
            "GRIDSETTLE_OIDC_ISSUER",
            "GRIDSETTLE_OIDC_CLIENT_ID",
            "GRIDSETTLE_OIDC_CLIENT_SECRET",
            "GRIDSETTLE_OIDC_NAME",
        )
    )
    if bool(issuer) != bool(client):
        raise ImproperlyConfigured("GRIDSETTLE_OIDC_ISSUER and GRIDSETTLE_OIDC_CLIENT_ID go together.")
    if issuer and not _is_private_in_transit(issuer):
        raise ImproperlyConfigured("GRIDSETTLE_OIDC_ISSUER must be an https:// address.")
    return issuer, client, secret, name or "Single sign-on"


def _is_private_in_transit(address: str) -> bool:
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    return bool(parts.hostname) and (
        parts.scheme == "https" or (parts.scheme == "http" and parts.hostname in _LOOPBACK)
    )
