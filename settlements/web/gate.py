"""What every API request passes: a login, a role and the throttle."""

from typing import Any

from django.conf import settings
from django.contrib.admin.sites import all_sites
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import url_has_allowed_host_and_scheme
from knox.auth import TokenAuthentication
from rest_framework import exceptions, negotiation, permissions, throttling
from unfold.sites import UnfoldAdminSite

from settlements.access.callers import caller_of
from settlements.access.throttle import seconds_to_wait

BACKEND = "settlements.access.codes.PasswordAndCode"


class BearerToken(TokenAuthentication):
    def authenticate_credentials(self, token: bytes) -> Any:
        if not token.isalnum():
            raise exceptions.AuthenticationFailed("Invalid token.")
        return super().authenticate_credentials(token)


class HasRole(permissions.BasePermission):
    message = "This user has no role."

    def has_permission(self, request: Any, view: Any) -> bool:
        return bool(caller_of(request).roles)


def wait_for(request: Any) -> int:
    """Count a request against its user or, before a login, its address. Gives the seconds to wait."""
    if request.user.is_authenticated:
        return seconds_to_wait(f"user {request.user.pk}", settings.REQUESTS_PER_MINUTE)
    return seconds_to_wait(f"address {request.META.get('REMOTE_ADDR')}", settings.LOGINS_PER_MINUTE)


def too_many(seconds: int) -> HttpResponse:
    text = f"Too many requests. Try again in {seconds} seconds."
    return HttpResponse(text, "text/plain", 429, headers={"Retry-After": str(seconds)})


def locked_out(request: HttpRequest, *_: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    minutes = f"{seconds // 60} minute{'s' * (seconds != 60)}"
    reason = f"There were too many failed logins. Try again in {minutes}, or ask a superuser to unlock you."
    response = not_signed_in(request, reason, 429, "Locked out")
    response["Retry-After"] = str(seconds)
    return response


def outside_page(
    request: HttpRequest, template: str, title: str, status: int = 200, **context: Any
) -> HttpResponse:
    """A page in the login's frame."""
    [site] = [each for each in all_sites if isinstance(each, UnfoldAdminSite)]
    return render(request, template, {**site.each_context(request), "title": title, **context}, status=status)


def not_signed_in(
    request: HttpRequest, reason: str, status: int, title: str = "Not signed in"
) -> HttpResponse:
    return outside_page(request, "web/not_signed_in.html", title, status, reason=reason)


def next_page(request: HttpRequest) -> str:
    """Where a login was headed, if that is on this site."""
    page = request.POST.get("next") or request.GET.get("next", "")
    on_site = page.startswith("/") and url_has_allowed_host_and_scheme(page, allowed_hosts=None)
    return page if on_site else settings.LOGIN_REDIRECT_URL


class Throttle(throttling.BaseThrottle):
    def allow_request(self, request: Any, view: Any) -> bool:
        self.seconds = wait_for(request)
        return not self.seconds

    def wait(self) -> int:
        return self.seconds


class AnyAccept(negotiation.DefaultContentNegotiation):
    """A client that asks for a CSV or a PDF still gets its errors as JSON."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type
