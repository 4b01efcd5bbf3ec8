"""The audit trail's pages, which name records and fields as the other pages do."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from django.contrib import admin
from django.db.models import Field
from django.http import HttpRequest
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from settlements.access.callers import Caller, caller_of
from settlements.access.models import AuditEntry
from settlements.web import display
from settlements.web.admin import ResourceAdmin
from settlements.web.finding import model_of_table
from settlements.web.resources import is_id, related, resource_for, resources


@cache
def _action_labels() -> dict[str, str]:
    return {action.address: action.label for each in resources().values() for action in each.actions.values()}


def cause(entry: AuditEntry) -> SafeString:
    return display.show(_action_labels().get(entry.cause, entry.cause))


def record(entry: AuditEntry) -> SafeString:
    if (model := model_of_table().get(entry.subject)) is None:
        return display.EMPTY
    resource, values = resource_for(model), entry.after or entry.before
    name = resource.known_by if resource.key == "pk" else resource.key
    known = values.get(name) if isinstance(values, dict) and entry.event != "action" else None
    title = f"{capfirst(model._meta.verbose_name)} {known or ''}".strip()
    return display.link("" if entry.event == "delete" else display.admin_url(model, entry.subject_id), title)


def _value(caller: Caller, field: "Field[Any, Any] | None", value: Any) -> SafeString:
    if field is None or value is None or not field.is_relation:
        return display.show(value)
    other = resource_for(related(field))
    row = other.narrow(other.queryset(), caller).filter(pk=value).first() if other.path else None
    return (
        display.link(display.admin_url(other.model, row.pk), other.title(row))
        if row
        else SafeString("Not shown")
    )


def _changes(caller: Caller, entry: AuditEntry) -> Iterator[list[Any]]:
    """Each field that the change set: its label, and its values before and after."""
    model, before, after = model_of_table().get(entry.subject), entry.before or {}, entry.after or {}
    fields = {field.column: field for field in model._meta.concrete_fields} if model else {}
    for name in {**before, **after}:
        field = fields.get(name)
        if before.get(name) != after.get(name) and not (field and is_id(field)):
            values = [_value(caller, field, each.get(name)) for each in (before, after)]
            yield [display.words(field.verbose_name if field else name), *values]


class AuditTrailAdmin(ResourceAdmin):
    model = AuditEntry

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        plain = [
            each for each in super().get_list_display(request) if each.__name__ not in ("cause", "subject")
        ]
        return [
            *plain,
            admin.display(description="Cause")(cause),
            admin.display(description="Record")(record),
        ]

    def row_context(self, request: HttpRequest, row: AuditEntry) -> dict[str, Any]:
        facts = [
            *self.facts(row, ("at", "actor", "via", "event")),
            ("Cause", cause(row)),
            ("Record", record(row)),
        ]
        if row.event in ("insert", "update", "delete"):
            title, table = (
                "Changes",
                display.table(("Field", "Before", "After"), list(_changes(caller_of(request), row))),
            )
        else:
            title, table = "Details", display.show(row.after)
        return super().row_context(request, row) | {
            "facts": facts,
            "inlines": [{"title": title, "table": table}],
        }
