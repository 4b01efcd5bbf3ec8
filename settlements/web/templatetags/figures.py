"""{% load figures %}: money, show, explanation, badge, pairs, prose and admin_url; the tag action_url."""

from typing import Any

from django import template
from django.apps import apps

from settlements.web import display
from settlements.web.wording import prose

register = template.Library()
register.filter(display.money)
register.filter(display.show)
register.filter(display.explanation)
register.filter(display.badge)
register.filter(display.pairs)
register.filter(prose)


@register.simple_tag
def action_url(label: str, name: str, pk: int | None = None, **filled: Any) -> str:
    return display.action_url(apps.get_model(label), name, pk, **filled)


@register.filter
def admin_url(row: Any) -> str:
    return display.admin_url(type(row), row.pk)
