"""Signing in through an OpenID Connect provider: the authorization code flow, with PKCE."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.signals import user_login_failed
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from settlements.access import identities
from settlements.kernel.errors import UserError
from settlements.web.gate import BACKEND, next_page, not_signed_in, too_many, wait_for

log = logging.getLogger(__name__)
NEXT = "after_provider"
TIMEOUT_SECONDS = 10


@login_not_required
@never_cache
@require_POST
def start(request: HttpRequest) -> HttpResponse:
    if seconds := wait_for(request):
        return too_many(seconds)
    try:
        with _provider() as client:
            request.session[NEXT] = next_page(request)
            back = request.build_absolute_uri(reverse("admin:provider_done"))
            response: HttpResponse = client.authorize_redirect(request, back)
            return response
    except UserError as error:
        return not_signed_in(request, str(error), 502)


@login_not_required
@never_cache
@require_GET
def finish(request: HttpRequest) -> HttpResponse:
    if seconds := wait_for(request):
        return too_many(seconds)
    expected = {
        "iss": {"essential": True, "values": [settings.OIDC_ISSUER]},
        "aud": {"essential": True, "values": [settings.OIDC_CLIENT_ID]},
    }
    claims: dict[str, Any] = {}
    try:
        with _provider() as client:
            claims = client.authorize_access_token(request, claims_options=expected)["userinfo"]
        user = identities.user_for(claims)
    except UserError as error:
        name = claims.get("email") or claims.get("sub") or ""
        user_login_failed.send(__name__, credentials={"username": name}, request=request)
        return not_signed_in(request, str(error), 403)
    page = request.session.pop(NEXT, settings.LOGIN_REDIRECT_URL)
    login(request, user, BACKEND)
    return redirect(page)


@contextmanager
def _provider() -> Iterator[Any]:
    """A new client each time, so that a provider's changed keys and addresses need no restart."""
    if not settings.OIDC_ISSUER:
        raise Http404
    from authlib.common.errors import AuthlibBaseError
    from authlib.integrations.django_client import OAuth
    from joserfc.errors import JoseError

    try:
        yield OAuth().register(
            "provider",
            client_id=settings.OIDC_CLIENT_ID,
            client_secret=settings.OIDC_CLIENT_SECRET or None,
            server_metadata_url=f"{settings.OIDC_ISSUER.rstrip('/')}/.well-known/openid-configuration",
            client_kwargs={
                "scope": "openid email",
                "code_challenge_method": "S256",
                "default_timeout": TIMEOUT_SECONDS,
            },
        )
    except (AuthlibBaseError, JoseError, KeyError) as error:
        log.warning("The sign-in provider's answer was refused: %r", error)
        raise UserError(f"{settings.OIDC_NAME} did not confirm who you are. Start again.") from None
    except (OSError, RuntimeError, ValueError) as error:
        log.warning("The sign-in provider could not be used: %r", error)
        raise UserError(f"{settings.OIDC_NAME} is not answering as it should. Try again later.") from None
