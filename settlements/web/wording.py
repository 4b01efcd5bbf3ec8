"""Messages are written once, for the shell. On a page, a command or an import becomes a link to its page."""

import re
from functools import cache
from typing import Any

from django.urls import NoReverseMatch, reverse
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString

from settlements.files.importing import kinds

# A command's first words, and the page that does the same.
_PAGES = {
    "run": ("Close days", "jobs_dayclose_do_create"),
    "drill": ("Run a drill", "drill_drill_do_create"),
    "check": ("Check the books", "markets_market_changelist"),
    "market create": ("Add a market", "markets_market_do_create"),
    "market settings": ("Rulebook", "rulebook"),
    "party": ("Counter-Parties", "markets_counterparty_changelist"),
    "import": ("Upload", "upload"),
    "report": ("Reports", "reports"),
}


def _link(title: str, view: str) -> str:
    try:
        return format_html('<a class="gs-link" href="{}">{}</a>', reverse(f"admin:{view}"), title)
    except NoReverseMatch:
        return title


def _upload(kind: str) -> str:
    return _link(kind.replace("-", " "), f"files_importlog_do_{kind.replace('-', '_')}")


@cache
def _mentions() -> re.Pattern[str]:
    names = sorted(kinds(), key=len, reverse=True)
    every = "|".join(names)
    coined = "|".join(name for name in names if "-" in name)  # "import prices" may be plain English
    return re.compile(
        rf"`gridsettle (?P<command>[^`]+)`"
        rf"|(?P<verb>\b[Ii]mport )(?:`(?P<quoted>{every})`|(?P<bare>{coined})(?![\w-]))"
        rf"|`(?P<noun>{every})`(?= import)"
        rf"|(?<=, or )(?P<other>{coined})(?= if )"
        rf"|(?<![\w`-])--(?P<option>[a-z][a-z-]+)"
        rf"|`(?P<code>[^`]+)`"
    )


def _reworded(found: re.Match[str]) -> str:
    if command := found["command"]:
        page = next((page for words, page in _PAGES.items() if f"{command} ".startswith(f"{words} ")), None)
        return _link(*page) if page else f"<code>gridsettle {command}</code>"
    if kind := found["quoted"] or found["bare"] or found["noun"] or found["other"]:
        return (found["verb"] or "") + _upload(kind)
    if option := found["option"]:
        return f"“{option.replace('-', ' ').capitalize()}”"  # as the form labels it
    return f"<code>{found['code']}</code>"


def prose(text: Any) -> SafeString:
    """A help text or a message, escaped, and worded for a page."""
    return SafeString(_mentions().sub(_reworded, conditional_escape(text)))
