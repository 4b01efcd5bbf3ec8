"""The OpenAPI schema is valid, and Schemathesis finds no server error and no answer that departs from it.

Each operation gets a valid and an invalid request. SCHEMA_EXAMPLES=25 makes that a longer search.
"""

import os

import pytest
import schemathesis
from django.core import signals
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis.errors import Unsatisfiable
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from settlements.markets.models import CounterParty
from settlements.web.docs import openapi_schema
from settlements.web.resources import resources
from tests.support.access import Api, browser_for

EXAMPLES = int(os.environ.get("SCHEMA_EXAMPLES", "1"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
# Values that exist, so that generated requests get past the look-ups and into the services.
KNOWN = {"market": "HOME", "participant": "MINE-H", "counter_party": "MINE", "auction": "AUG"}


@pytest.mark.slow
def test_the_schema_is_valid_openapi_with_nothing_guessed(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, format="openapi-json", file=tmp_path / "s")
    assert "/api/v1/invoices/" in (tmp_path / "s").read_text()


def test_the_docs_page_loads_nothing_from_outside(db):
    page = browser_for("viewer").get("/api/v1/docs/").text
    assert 'src="/static/drf_spectacular_sidecar/swagger-ui-dist/swagger-ui-bundle.js"' in page
    assert "://" not in page


@pytest.fixture
def schema(db, books, settings):
    settings.ALLOWED_HOSTS, settings.REQUESTS_PER_MINUTE = ["localhost"], 10**9
    loaded = schemathesis.openapi.from_dict(openapi_schema())
    loaded.app = get_wsgi_application()
    events = (signals.request_started, signals.request_finished)
    for event in events:  # as Django's test client does, to stay in the test's transaction
        event.disconnect(close_old_connections)
    yield loaded
    for event in events:
        event.connect(close_old_connections)


def exercise(operation, mode, token, row):
    @given(operation.as_strategy(generation_mode=mode))
    @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    def send(case):
        if row is not None:
            case.path_parameters = {"id": row}
        values = case.body if isinstance(case.body, dict) else {}
        values.update({name: KNOWN[name] for name in values.keys() & KNOWN.keys()})
        declared = operation.query if case.method == "GET" else ()
        if any(parameter.name == "market" for parameter in declared):
            case.query = {**(case.query or {}), "market": KNOWN["market"]}
        elif values and row is None and "tokens" not in case.path and "markets" not in case.path:
            values["market"] = KNOWN["market"]
        with transaction.atomic():
            case.call_and_validate(headers={"Authorization": f"Bearer {token}"}, checks=CHECKS)
            transaction.set_rollback(True)

    send()


@pytest.mark.slow
def test_no_request_gets_a_server_error_or_an_answer_outside_the_schema(schema):
    staff = Api("superuser").token
    participant = Api("participant", CounterParty.objects.get(market__code="HOME", code="MINE")).token
    rows = {
        each.path: each.model.objects.values_list("pk", flat=True).first() for each in resources().values()
    }
    failures = []
    for found in schema.get_all_operations():
        operation = found.ok()
        token = (
            participant if "Roles: participant." in operation.definition.raw.get("description", "") else staff
        )
        row = rows[operation.path.split("/")[3]] if "{id}" in operation.path else None
        modes = list(schemathesis.GenerationMode) if operation.query or operation.body else []
        for mode in modes or [schemathesis.GenerationMode.POSITIVE]:
            try:
                exercise(operation, mode, token, row)
            except Unsatisfiable:
                assert mode == schemathesis.GenerationMode.NEGATIVE  # any text is a valid input
            except (Exception, BaseExceptionGroup) as failure:
                causes = getattr(failure, "exceptions", [failure])
                failures.append(f"{operation.label}: {str(causes[0])[:600]}")
    assert not failures, "\n\n".join(failures)
