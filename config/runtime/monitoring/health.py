"""Whether each service is doing its work. The answer needs no login, so it says nothing of the books."""

from collections.abc import Sequence

from celery import current_app
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse

from config.runtime.monitoring.logs import View
from settlements.jobs.models import Heartbeat
from settlements.jobs.registry import QUEUES
from settlements.jobs.services.heartbeats import alive, served_queues, stalled_queues

OK = "ok"
PARTS = ("database", "broker", "beat", *QUEUES)


def check_health(parts: Sequence[str] = PARTS) -> dict[str, str]:
    """Each part's state: "ok", or what is wrong."""
    try:
        served, stalled = served_queues(), stalled_queues()
        found = {"database": OK, "beat": OK if alive(Heartbeat.Role.BEAT).exists() else "not ticking"}
        for queue in QUEUES:
            found[queue] = "no worker" if queue not in served else "stalled" if queue in stalled else OK
    except Error:
        found = dict.fromkeys(PARTS, "unknown") | {"database": "unreachable"}
    if "broker" in parts:
        found["broker"] = "unreachable" if broker_trouble() else OK
    return {part: found[part] for part in parts}


def broker_trouble() -> str | None:
    with current_app.connection_for_write() as broker:
        try:
            broker.channel().client.ping()
        except (*broker.connection_errors, *broker.channel_errors, ValueError) as error:
            return f"Cannot use the Redis server at {broker.as_uri()}: {str(error).rstrip('.')}."
    return None


def is_probe(path: str) -> bool:
    return path.rstrip("/") == "/healthz"


def answer_healthz(get_response: View) -> View:
    """Middleware, so that a probe by address and over plain HTTP passes the host check and the redirect."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not is_probe(request.path_info):
            return get_response(request)
        parts = request.GET.getlist("only") or PARTS
        if not set(parts) <= set(PARTS):
            return JsonResponse({"error": f"`only` is one of {', '.join(PARTS)}."}, status=400)
        found = check_health(parts)
        well = set(found.values()) == {OK}
        response = JsonResponse(
            {"status": OK if well else "failing", "checks": found},
            status=200 if well else 503,
            headers={"Cache-Control": "no-store"},
        )
        response._has_been_logged = True  # type: ignore[attr-defined]  # a 503 is an answer, not an error
        return response

    return middleware


# Names from 0.1.0.
examine = check_health
