"""{% load console %}: the page's frame, addresses of lists, and short forms of figures."""

import json
import re
from decimal import Decimal
from typing import Any

from django import template
from django.apps import apps
from django.utils.html import conditional_escape, format_html
from django.utils.http import urlencode
from django.utils.safestring import SafeString

from config.console.frame import Frame, frame_for
from settlements.web import display

register = template.Library()
register.filter(display.words)

_AMOUNT = re.compile(r"(?<!\S)-?\d+\.\d\d(?![\w.:-])")
_NEGATIVE = re.compile(r"−\$[\d,]+\.\d\d")
_UNITS = ((Decimal(10**9), "B"), (Decimal(10**6), "M"), (Decimal(10**3), "k"))


@register.simple_tag(takes_context=True)
def page_frame(context: Any) -> Frame | None:
    return frame_for(context) if context.get("has_permission") else None


@register.simple_tag
def list_url(label: str, **filters: Any) -> str:
    return f"{display.admin_url(apps.get_model(label))}?{urlencode(filters)}"


@register.filter
def dollars(amount: Decimal) -> str:
    """$1.25M: three digits, for reading at a glance."""
    rounded = Decimal(f"{abs(amount):.3g}")
    size, unit = next((each for each in _UNITS if rounded >= each[0]), (Decimal(1), ""))
    return f"{'−' if amount < 0 else ''}${(rounded / size).normalize():,f}{unit}"


@register.filter
def change(amount: Decimal | None, good: str = "") -> str:
    """A signed difference. `good` is "up" or "down", for the favourable direction."""
    if not amount:
        return display.EMPTY
    tone = "" if not good else "gs-good" if (amount > 0) == (good == "up") else "gs-bad"
    sign = "+" if amount > 0 else ""
    return format_html('<span class="gs-number {}">{}{}</span>', tone, sign, display.money(amount))


@register.filter
def amounts(text: str) -> str:
    """A sentence with its amounts written as the rest of the page has them."""
    return _AMOUNT.sub(lambda found: display.money(found[0]), text)


@register.filter
def signed(text: str) -> str:
    """Keeps a minus sign on its amount's line, or the amount would look positive."""
    return SafeString(_NEGATIVE.sub(r'<span class="gs-key">\g<0></span>', conditional_escape(text)))


@register.filter
def percent(part: Decimal | float | None) -> str:
    return display.EMPTY if part is None else "> 999%" if part >= 10 else f"{part:.0%}".replace("-", "−")


@register.filter
def input_name(name: str) -> str:
    """A setting's key and a row's reference stay as they are, and a column's name reads as words."""
    return display.words(name) if "_" in name and name.islower() and "." not in name else name


@register.filter
def steps(path: tuple[str, ...]) -> str:
    """The way to a figure in an explanation, as console.js reads it."""
    return json.dumps(path)


@register.filter
def width(part: Decimal | float) -> str:
    """A part of a whole, as a CSS length."""
    return f"{min(max(float(part), 0), 1):.2%}"
