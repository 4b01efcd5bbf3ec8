"""The page on which a user sets up one-time codes."""

from time import time
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from unfold.widgets import UnfoldAdminTextInputWidget

from settlements.access import audit, codes, users
from settlements.access.callers import caller_for
from settlements.access.models import Via
from settlements.kernel.errors import UserError
from settlements.web.gate import BACKEND, next_page, outside_page, too_many, wait_for

TEMPLATE, TITLE = "web/enrolment.html", "One-time codes"
WAITING, SECRET = "enrolling", "enrolling_secret"
SECONDS = 600  # between the right password and the first code


def code_field(**options: Any) -> forms.CharField:
    widget = UnfoldAdminTextInputWidget({"autocomplete": "one-time-code", "inputmode": "numeric"})
    return forms.CharField(label="One-time code", max_length=20, widget=widget, **options)


class CodeForm(forms.Form):
    code = code_field()


def begin(request: HttpRequest, user: User) -> HttpResponse:
    """Where codes are required, the right password opens this page alone."""
    request.session.flush()
    request.session[WAITING] = [user.pk, user.get_session_auth_hash(), time() + SECONDS, next_page(request)]
    return redirect("admin:one_time_codes")


@login_not_required
@never_cache
def page(request: HttpRequest) -> HttpResponse:
    import segno

    if settings.ONE_TIME_CODES == codes.OFF:
        raise Http404
    if seconds := wait_for(request):
        return too_many(seconds)
    user, afterwards = _who(request)
    if user is None:
        return redirect(settings.LOGIN_URL)
    if codes.has_key(user):
        return outside_page(request, TEMPLATE, TITLE, enrolled=True)
    secret = request.session.setdefault(SECRET, codes.new_secret())
    problem = ""
    if request.method == "POST":
        try:
            codes.enrol(user, secret, request.POST.get("code", ""))
        except UserError as error:
            problem = str(error)
        else:
            return _finish(request, user, afterwards)
    picture = segno.make(codes.setup_address(user, secret)).svg_data_uri(scale=4, light="#fff")
    return outside_page(
        request, TEMPLATE, TITLE, secret=secret, picture=picture, form=CodeForm(), error=problem
    )


def _who(request: HttpRequest) -> tuple[User | None, str]:
    if isinstance(request.user, User):
        return request.user if caller_for(request.user).roles else None, settings.LOGIN_REDIRECT_URL
    pk, password, until, afterwards = request.session.get(WAITING, (None, "", 0, ""))
    user = User.objects.filter(pk=pk, is_active=True).first()
    return user if user and user.get_session_auth_hash() == password and time() < until else None, afterwards


def _finish(request: HttpRequest, user: User, afterwards: str) -> HttpResponse:
    users.revoke_tokens(user)
    audit.record(user.username, Via.ADMIN, "one-time codes set up", row=user)
    del request.session[SECRET]
    if request.session.pop(WAITING, None):
        login(request, user, BACKEND)
    messages.success(request, "From now on, give a code from your app with your password.")
    return redirect(afterwards)
