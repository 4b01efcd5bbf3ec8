"""HTML forms drawn from an action's inputs. They only draw: the action validates."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import format_html, format_html_join
from rest_framework import serializers
from rest_framework.fields import empty
from unfold import widgets

from settlements.access.callers import Caller
from settlements.markets.models import CounterParty, Market, Participant
from settlements.web import fields, parsing
from settlements.web.display import in_words, prose, words
from settlements.web.errors import messages_of
from settlements.web.resources import resource_for, visible

_SUGGESTIONS = 3000
_AS_SHOWN = re.compile(r"[-−]?(0|[1-9]\d{0,2}(,\d{3})*)(\.\d\d)?")  # an amount copied from a page


class SuggestionInput(widgets.UnfoldAdminTextInputWidget):
    """A text box that offers the keys on file. The browser narrows them, by key or name, as one types."""

    def __init__(self, keys: list[Any], names: Mapping[Any, str] | None = None) -> None:
        super().__init__({"placeholder": "Type a code or a name"} if names else None)
        self.keys, self.names = keys, names or {}

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        box = super().render(name, value, {**(attrs or {}), "list": f"{name}_keys", "autocomplete": "off"})
        offered = ((key, self.names.get(key, "")) for key in self.keys)
        options = format_html_join("", '<option value="{}">{}</option>', offered)
        return format_html('{}<datalist id="{}_keys">{}</datalist>', box, name, options)


class Files(forms.FileInput):
    allow_multiple_selected = True


def _select(choices: Any, blank: str | None) -> forms.Widget:
    return widgets.UnfoldAdminSelectWidget(choices=([("", blank)] if blank else []) + list(choices))


def _worded(choices: Mapping[Any, Any]) -> list[tuple[Any, Any]]:
    return [(value, in_words(text)) for value, text in choices.items()]


def _is_market(field: Any) -> bool:
    return isinstance(field, fields.Ref) and field.model is Market


def _is_json(field: Any) -> bool:
    nested = isinstance(getattr(field, "child", None), serializers.Serializer)
    return nested or isinstance(field, serializers.JSONField | serializers.DictField | serializers.Serializer)


def widget_for(field: Any, caller: Caller, market: Market | None = None, blank: str = "–") -> forms.Widget:
    if isinstance(field, fields.Ref):
        resource, rows = resource_for(field.model), visible(field.model, caller)
        if field.model is Market:  # the first is the one that the page's header names
            return _select(rows.order_by("made_up", "code").values_list("code", "code"), None)
        if market and resource.market_path:
            rows = rows.filter(**{resource.market_path: market.pk})
        if resource.key == "code" and "name" in resource.names(detail=False):
            names = dict(rows.order_by("code").values_list("code", "name")[:_SUGGESTIONS])
            return SuggestionInput(list(names), names)
        return SuggestionInput(list(rows.order_by("-pk").values_list(resource.key, flat=True)[:_SUGGESTIONS]))
    if isinstance(field, fields.Listed):
        return forms.HiddenInput()
    if isinstance(field, serializers.ChoiceField):
        return _select(_worded(field.choices), blank if field.default is empty else None)
    if isinstance(field, serializers.BooleanField):
        return _select([("true", "Yes"), ("false", "No")], blank if field.default is empty else None)
    if isinstance(getattr(field, "child", None), serializers.ChoiceField):
        return widgets.UnfoldAdminCheckboxSelectMultipleWidget(choices=_worded(field.child.choices))
    if isinstance(getattr(field, "child", field), fields.Upload):
        return (Files if hasattr(field, "child") else forms.FileInput)({"class": "gs-file"})
    if _is_json(field):
        amounts = isinstance(field, serializers.DictField) and isinstance(field.child, fields.Number)
        example = 'JSON, such as {"FIRST": "1250.00", "SECOND": "-80.50"}' if amounts else "JSON"
        return widgets.UnfoldAdminTextareaWidget({"rows": 6, "placeholder": example})
    if field.style.get("input_type") == "password":
        return widgets.UnfoldAdminPasswordWidget({"autocomplete": "new-password"})
    if isinstance(field, serializers.DateField):
        kind = "month" if isinstance(field, fields.Month) else "date"
        return widgets.UnfoldAdminTextInputWidget({"type": kind})
    hint = {"placeholder": "Values between commas"} if hasattr(field, "child") else {}
    return widgets.UnfoldAdminTextInputWidget(hint)


def form_for(
    inputs: Mapping[str, Any],
    caller: Caller,
    market: Market | None = None,
    data: QueryDict | None = None,
    initial: Mapping[str, Any] | None = None,
) -> forms.Form:
    form = forms.Form(data)
    for name, field in inputs.items():
        value = (initial or {}).get(name, None if field.default is empty else field.default)
        form.fields[name] = forms.Field(
            required=field.required and data is None,
            label=words(field.label or name),
            help_text="" if _is_market(field) else prose(field.help_text or ""),
            widget=widget_for(field, caller, market),
            initial=str(value).lower() if isinstance(value, bool) else value,
        )
    return form


def open_days(inputs: Mapping[str, Any], market: Market | None) -> dict[str, str]:
    """What date fields start from. An optional one stays empty, since a date there can change the request."""
    if market is None:
        return {}
    return {
        name: f"{market.business_date:%Y-%m}"
        if isinstance(field, fields.Month)
        else str(market.business_date)
        for name, field in inputs.items()
        if isinstance(field, fields.Date) and field.required
    }


def own_parties(inputs: Mapping[str, Any], caller: Caller) -> dict[str, str]:
    """A participant need not type its own code where it must give one and has only one."""
    found = {}
    for name, field in inputs.items() if caller.counter_party else ():
        if isinstance(field, fields.Ref) and field.required and field.model in (CounterParty, Participant):
            codes = list(visible(field.model, caller).values_list("code", flat=True)[:2])
            if len(codes) == 1:
                found[name] = codes[0]
    return found


def posted(inputs: Mapping[str, Any], data: QueryDict, files: Any) -> dict[str, Any]:
    """A posted form as the API would have been sent it."""
    values: dict[str, Any] = {}
    for name, field in inputs.items():
        text = str(data.get(name, ""))
        if isinstance(getattr(field, "child", field), fields.Upload):
            if name in files:
                values[name] = files.getlist(name) if hasattr(field, "child") else files[name]
        elif not text.strip():
            if name in data and getattr(field, "allow_blank", False):
                values[name] = ""
        elif _is_json(field):
            try:
                values[name] = parsing.loads(text, exact=True)
            except (ValueError, RecursionError):
                raise serializers.ValidationError(
                    {name: ["This is not valid JSON, or gives a key twice."]}
                ) from None
        elif hasattr(field, "child"):
            values[name] = [item.strip() for item in ",".join(data.getlist(name)).split(",") if item.strip()]
        elif isinstance(field, fields.Money) and _AS_SHOWN.fullmatch(text.strip()):
            values[name] = text.replace(",", "").replace("−", "-")
        else:
            values[name] = text
    return values


def add_errors(form: forms.Form, detail: Any) -> None:
    for name, messages in detail.items() if isinstance(detail, dict) else [(None, detail)]:
        form.add_error(name if name in form.fields else None, [prose(each) for each in messages_of(messages)])


# The first release's name.
Suggesting = SuggestionInput
