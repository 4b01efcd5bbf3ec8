"""{% load figures %}: amount|money, value|show, tree|explanation, status|badge, help|prose, row|admin_url."""

from typing import Any

from django import template

from settlements.web import display

register = template.Library()
register.filter(display.money)
register.filter(display.show)
register.filter(display.explanation)
register.filter(display.badge)
register.filter(display.pairs)
register.filter(display.prose)


@register.filter
def admin_url(row: Any) -> str:
    return display.admin_url(type(row), row.pk)
