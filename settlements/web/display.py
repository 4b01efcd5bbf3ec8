"""Values as the admin shows them. Whatever a user typed is escaped."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any

from django.db import models
from django.template.loader import render_to_string
from django.urls import NoReverseMatch, reverse
from django.utils.html import conditional_escape, format_html, strip_tags
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from rest_framework.fields import get_attribute

from settlements.kernel.explain import Figure
from settlements.kernel.money import cents
from settlements.web import fields
from settlements.web.resources import Resource, key_of, resource_for
from settlements.web.wording import prose as prose

EMPTY = SafeString("–")
_NUMBER = SafeString('<span class="gs-number">')
_DECIMAL = re.compile(r"-?\d{1,20}\.\d{1,30}")
_CODE = re.compile(r"[a-z][a-z0-9]*(_[a-z0-9]+)+")
_CODED = (
    "kind",
    "type",
    "step",
    "category",
    "component",
    "status",
    "source",
    "reason",
    "basis",
    "owner_type",
    "method",
    "band",
    "event",
    "disposition",
    "rounding",
    "run",
    "term",
    "line",
)
_MESSAGES = ("waiting_for", "error", "message", "summary", "warnings", "refusal")
_ACRONYMS = (
    "ACL ACPE ADR ADTE CRR CRRs DALE DAM EAL ERCOT FCE FERC FGR FMM ID IEL MSRS MW MWh OBL OPT PJM PTP PUL "
    "QSE RT RTM TOU TPE URL"
)
_SPELLINGS = {word.lower(): word for word in _ACRONYMS.split()}
# The names that do not read well word by word.
_PHRASES = {
    "out": "OUT",
    "var_99": "99th percentile",
    "es_99": "Expected shortfall",
    "days_1_30": "1 to 30 days",
    "days_31_60": "31 to 60 days",
    "days_61_90": "61 to 90 days",
    "over_90": "Over 90 days",
    "true_up": "True-up",
    "shortfall_2026": "Shortfall, 2026 rules",
    "shortfall_classic": "Shortfall, classic rules",
}
_TONES = {
    "success": "done paid approved closed settled issued met cured sold cleared sent imported repaid applied",
    "warning": "waiting pending warning outdated retrying open",
    "danger": "failed rejected breach breached declared default defaulted overdue forfeited short missed",
    "info": "running queued planned",
}
TONES = {word: tone for tone, words in _TONES.items() for word in words.split()}


def money(value: Any) -> str:
    """1,234.50, with a real minus sign."""
    return EMPTY if value in (None, "") else f"{cents(Decimal(str(value))):,}".replace("-", "−")


def number(text: str) -> SafeString:
    return format_html("{}{}</span>", _NUMBER, text)


def _moment(text: str) -> SafeString:
    return format_html('<span class="gs-date">{}</span>', text)


def badge(value: Any, label: Any = None) -> SafeString:
    return format_html('<span class="gs-badge gs-{}">{}</span>', TONES.get(value, "plain"), label or value)


@cache
def _list_url(model: type[models.Model]) -> str:
    try:
        return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
    except NoReverseMatch:
        return ""


def admin_url(model: type[models.Model], pk: int | None = None) -> str:
    """A row's page, or the list. Empty if the model has none."""
    url = _list_url(model)
    return f"{url}{pk}/change/" if url and pk is not None else url


def action_url(model: type[models.Model], name: str, pk: int | None = None, /, **filled: Any) -> str:
    """An action's form, with some fields filled in. A row among the values is named by its key."""
    view = f"admin:{model._meta.app_label}_{model._meta.model_name}_do_{name}"
    query = {
        field: getattr(value, key_of(type(value))) if isinstance(value, models.Model) else value
        for field, value in filled.items()
        if value is not None
    }
    return reverse(view, args=[] if pk is None else [pk], query=query)


def link(url: str, text: Any) -> SafeString:
    return format_html('<a class="gs-link" href="{}">{}</a>', url, text) if url else conditional_escape(text)


def _links(rows: Iterable[models.Model]) -> SafeString:
    links = (link(admin_url(type(row), row.pk), resource_for(type(row)).title(row)) for row in rows)
    return SafeString(", ".join(links) or EMPTY)


def words(name: Any) -> str:
    """A field's name as a label."""
    if phrase := _PHRASES.get(str(name)):
        return phrase
    return str(capfirst(spelled(str(name).replace("_", " "))))


def spelled(text: str) -> str:
    """With its acronyms in capitals."""
    text = " ".join(_SPELLINGS.get(word.lower(), word) for word in text.split())
    return text.replace("ounter part", "ounter-Part")


def in_words(key: Any) -> Any:
    """A mapping's key: the name of a column reads as words, and anything else as it was written."""
    return words(key) if isinstance(key, str) and (_CODE.fullmatch(key) or key in _SPELLINGS) else key


def text_of(name: str, value: str) -> SafeString:
    """The text of the column `name`. Only the system's own codes and messages are reworded."""
    if name in _MESSAGES:
        return prose(value)
    return conditional_escape(in_words(value) if name in _CODED else value)


def show(value: Any) -> SafeString:
    """Any plain value: trees, mappings and lists of mappings become tables."""
    if isinstance(value, Figure):
        value = value.to_json()
    if value is None or (isinstance(value, str | Mapping | Sequence) and not value):
        return EMPTY
    if isinstance(value, Mapping):
        if "name" in value and "value" in value and value.keys() & {"formula", "parts", "inputs"}:
            return explanation(value)
        return pairs(value)
    if isinstance(value, list | tuple):
        return _show_list(value)
    if isinstance(value, bool):
        return SafeString("Yes" if value else "No")
    if isinstance(value, datetime):
        return _moment(f"{value:%Y-%m-%d %H:%M:%S %Z}")
    if isinstance(value, date):
        return _moment(value.isoformat())
    if isinstance(value, float):
        value = f"{value:,.4f}".removesuffix("00") if abs(value) < 1000 else f"{value:,.2f}"
        return number(value.replace("-", "−"))
    if isinstance(value, Decimal) or (isinstance(value, str) and _DECIMAL.fullmatch(value)):
        return number(f"{Decimal(value):,f}".replace("-", "−"))
    return conditional_escape(value)


def _show_list(items: Sequence[Any]) -> SafeString:
    if all(isinstance(item, Mapping) for item in items):
        names = list({name: None for item in items for name in item})
        return table([words(name) for name in names], [[show(item.get(n)) for n in names] for item in items])
    brief = all(len(str(item)) < 20 for item in items)
    return SafeString((", " if brief else "<br>").join(show(item) for item in items))


def pairs(values: Mapping[str, Any]) -> SafeString:
    return render_to_string(
        "web/pairs.html", {"pairs": [(in_words(name), show(each)) for name, each in values.items()]}
    )


def table(headers: Sequence[Any], rows: Sequence[Sequence[Any]]) -> SafeString:
    amounts = [any(str(row[n]).startswith(_NUMBER) for row in rows) for n in range(len(headers))]
    return render_to_string("web/table.html", {"headers": zip(headers, amounts, strict=True), "rows": rows})


def explanation(tree: Mapping[str, Any] | None, *, opened: bool = True) -> SafeString:
    """A figure that opens into its formula, inputs, settings and parts."""
    return render_to_string("web/figure.html", {"figure": tree, "opened": opened}) if tree else EMPTY


def label(resource: Resource, name: str) -> str:
    if name in resource.extra:
        return words(resource.extra[name].label or name)
    return words(resource.stored[name].verbose_name)


def _titled(model: type[models.Model], title: Any) -> str:
    kind = str(capfirst(model._meta.verbose_name))
    if not isinstance(title, date):
        return str(title or kind)
    monthly = resource_for(model).known_by.endswith("month")
    return f"{kind} of {title:%Y-%m}" if monthly else f"{kind} of {title:%Y-%m-%d}"


def extra_value(resource: Resource, row: Any, name: str) -> Any:
    source = resource.extra[name].source
    try:
        return get_attribute(row, str(source or name).split("."))
    except AttributeError:
        if not source:
            raise
        return None  # a relation on the way is empty


def cell(resource: Resource, row: Any, name: str, *, linked: bool = True) -> SafeString:
    """One field of a row that came from `resource.rows`."""
    if name in resource.extra:
        extra = resource.extra[name]
        if isinstance(extra, fields.Link):
            return _links(filter(None, [extra.find(row)]))
        if isinstance(extra, fields.Computed):
            return show(extra.find(row))
        if isinstance(extra, fields.Links):
            return _links(extra.find(row))
        value = extra_value(resource, row, name)
        if isinstance(extra, fields.Choice) and value:
            return badge(value, in_words(extra.choices.get(value)))
        if isinstance(extra, fields.Month) and isinstance(value, date):
            return _moment(f"{value:%Y-%m}")
        if name == "status" and isinstance(value, str) and value:
            return badge(value, in_words(value))
        if isinstance(extra, fields.Text) and isinstance(value, str) and name in (*_MESSAGES, *_CODED):
            return text_of(name, value) or EMPTY
        return number(money(value)) if isinstance(extra, fields.Money) else show(value)
    field = resource.stored[name]
    if name in resource.relations:
        model, key = resource.relations[name], getattr(row, f"{name}_key")
        if key is None:
            return EMPTY
        text = _titled(model, getattr(row, f"{name}_title", None)) if key_of(model) == "pk" else key
        linked = linked and name not in resource.reveals
        return link(admin_url(model, getattr(row, field.attname)) if linked else "", text)
    value = getattr(row, name)
    if name == "explanation":
        return explanation(value)
    if field.choices and value not in (None, ""):
        text = in_words(dict(field.flatchoices).get(value, value))
        return badge(value, text) if name in ("status", "state") else conditional_escape(text)
    if isinstance(value, date) and name.endswith("month"):
        return _moment(f"{value:%Y-%m}")
    if name == "progress" and isinstance(value, float):
        return number(f"{value:.0%}")
    if name == "warnings" and isinstance(value, list) and value:
        return SafeString("<br>".join(map(prose, value)))
    if isinstance(value, str) and value:
        text = text_of(name, value)
        return SafeString(text if linked else strip_tags(text))  # one link cannot hold another
    return show(value)
