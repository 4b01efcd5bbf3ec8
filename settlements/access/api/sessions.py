"""The API's routes for getting and revoking a token."""

from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from django.conf import settings
from django.contrib.auth import authenticate
from django.contrib.auth.signals import user_logged_in
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from settlements.access import audit, codes, users
from settlements.access.callers import caller_for, caller_of
from settlements.access.models import Via
from settlements.web import fields
from settlements.web.actions import ActionInputs


class LoginSerializer(ActionInputs):
    username = fields.Text(max_length=150)
    password = serializers.CharField(max_length=500, trim_whitespace=False)
    code = fields.Text(required=False, max_length=20, help_text="The one-time code, if the user has them.")
    hours = serializers.IntegerField(required=False, min_value=1, max_value=settings.TOKEN_HOURS_AT_MOST)


class TokenSerializer(serializers.Serializer[Any]):
    token = serializers.CharField(help_text="Shown this once; only its hash is kept.")
    expires = serializers.DateTimeField()


class MeSerializer(serializers.Serializer[Any]):
    username = serializers.CharField()
    roles = serializers.ListField(child=serializers.CharField())
    market = serializers.CharField(allow_null=True, help_text="A participant's.")
    counter_party = serializers.CharField(allow_null=True, help_text="A participant's.")


class Tokens(APIView):
    authentication_classes = ()
    permission_classes = ()

    def get_authenticate_header(self, request: Request) -> str:
        return "Bearer"

    @extend_schema(
        "tokens_create",
        summary="Log in and get a token",
        tags=["tokens"],
        request=LoginSerializer,
        responses={201: TokenSerializer},
    )
    def post(self, request: Request) -> Response:
        login = LoginSerializer(data=request.data)
        login.is_valid(raise_exception=True)
        credentials = {name: login.validated_data[name] for name in ("username", "password")}
        user: Any = authenticate(request, code=login.validated_data.get("code"), **credentials)
        if user is None and AxesProxyHandler.is_locked(request, credentials):
            raise exceptions.Throttled(settings.AXES_COOLOFF_TIME.total_seconds(), "Too many failed logins.")
        if user is None:
            raise exceptions.AuthenticationFailed(codes.wrong_login())
        if not caller_for(user).roles:
            raise exceptions.PermissionDenied("This user has no role yet.")
        if codes.must_enrol(user):
            raise exceptions.PermissionDenied("Log in to the admin first, and set up one-time codes there.")
        user_logged_in.send(type(user), request=request, user=user)
        stored, token = users.issue_token(user, login.validated_data.get("hours"))
        data = TokenSerializer({"token": token, "expires": stored.expiry}).data
        return Response(data, 201, headers={"Cache-Control": "no-store"})


class Revoke(APIView):
    @extend_schema(
        "tokens_revoke",
        summary="Revoke the token in use",
        tags=["tokens"],
        request=None,
        responses={204: None},
    )
    def post(self, request: Request) -> Response:
        token: Any = request.auth
        if token:
            token.delete()
            audit.record(caller_of(request).user.username, Via.API, "logout")
        return Response(status=204)


class Me(APIView):
    @extend_schema("me", summary="Who am I?", tags=["tokens"], responses=MeSerializer)
    def get(self, request: Request) -> Response:
        caller = caller_of(request)
        party = caller.counter_party
        own = {"market": party and party.market.code, "counter_party": party and party.code}
        return Response({"username": caller.user.username, "roles": sorted(caller.roles), **own})


urlpatterns = [
    path("tokens/", Tokens.as_view(), name="tokens"),
    path("tokens/revoke/", Revoke.as_view(), name="tokens-revoke"),
    path("me/", Me.as_view(), name="me"),
]
