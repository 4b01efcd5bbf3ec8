"""The admin site. Anyone with a role may enter; what they then see is up to each resource."""

from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.admin.exceptions import DisallowedModelAdminLookup
from django.contrib.auth import authenticate
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import path
from django.utils.decorators import method_decorator
from django.utils.functional import SimpleLazyObject
from unfold.forms import AuthenticationForm
from unfold.sites import UnfoldAdminSite

from settlements.access import audit, codes, users
from settlements.access.callers import caller_for, caller_of
from settlements.access.models import Via
from settlements.web import enrolment, provider
from settlements.web.gate import too_many, wait_for


class MustEnrol(Exception):
    """The password is right, but the user must set up one-time codes before it is logged in."""


class LoginForm(AuthenticationForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if settings.ONE_TIME_CODES != codes.OFF:
            self.fields["code"] = enrolment.code_field(required=False, help_text="If you have set them up.")

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if given.get("username") and given.get("password"):
            self.user_cache = authenticate(self.request, **given)
            if self.user_cache is None:
                raise ValidationError(codes.wrong_login(), code="invalid_login")
            self.confirm_login_allowed(self.user_cache)
        return given

    def confirm_login_allowed(self, user: Any) -> None:
        if not caller_for(user).roles:
            raise ValidationError("This user has no role yet.", code="no_role")
        if codes.must_enrol(user):
            raise MustEnrol(user)


class Site(UnfoldAdminSite):
    login_form = LoginForm
    login_template = "web/login.html"
    index_title = "Home"

    def has_permission(self, request: HttpRequest) -> bool:
        return bool(caller_of(request).roles)

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            if seconds := wait_for(request):
                return too_many(seconds)
            try:
                return view(request, *args, **kwargs)
            except DisallowedModelAdminLookup:
                return self._refusal(
                    request, 400, "No such filter", "This list cannot be filtered in that way."
                )
            except Http404:
                return self._refusal(
                    request, 404, "Not found", "There is no such page among those you may see."
                )
            except PermissionDenied as error:
                return self._refusal(
                    request, 403, "Not allowed", str(error) or "Your roles do not allow this."
                )

        return super().admin_view(guarded, cacheable)

    def _refusal(self, request: HttpRequest, status: int, title: str, reason: str) -> HttpResponse:
        response = self.page(request, "web/refusal.html", title, reason=reason)
        response.status_code = status
        return response

    @method_decorator(login_not_required)
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if request.method == "POST" and (seconds := wait_for(request)):
            return too_many(seconds)
        name = settings.OIDC_NAME if settings.OIDC_ISSUER else ""
        try:
            return super().login(request, {"provider": name, **(extra_context or {})})
        except MustEnrol as pending:
            return enrolment.begin(request, *pending.args)

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        context: dict[str, Any] = super().each_context(request)
        return context | {"one_time_codes": settings.ONE_TIME_CODES != codes.OFF}

    def _get_value(self, value: Any, *args: Any) -> Any:
        """Unfold tries to import each text of its settings, on every page. None of ours names a function."""
        return value if isinstance(value, str) else super()._get_value(value, *args)

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        response = super().password_change(request, extra_context)
        if response.status_code == 302:
            user = caller_of(request).user
            users.revoke_tokens(user)
            audit.record(user.username, Via.ADMIN, "password change", row=user)
        return response

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> Any:
        """Django builds this for every page, and few show it."""
        build = super().get_app_list
        return build(request, app_label) if app_label else SimpleLazyObject(lambda: build(request))

    def get_urls(self) -> list[Any]:
        unwanted = ("view_on_site", "autocomplete", "search")  # they would read rows past the resources
        return [
            path("login/provider/", provider.start, name="provider"),
            path("login/provider/done/", provider.finish, name="provider_done"),
            path("one-time-codes/", enrolment.page, name="one_time_codes"),
            *(url for url in super().get_urls() if getattr(url, "name", "") not in unwanted),
        ]

    def page(self, request: HttpRequest, template: str, title: str, **context: Any) -> TemplateResponse:
        """A template inside the admin's frame."""
        request.current_app = self.name
        return TemplateResponse(request, template, {**self.each_context(request), "title": title, **context})


site = Site()
