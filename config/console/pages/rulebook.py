"""A market's settings on any day, with the changes made and to come."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from config.console.markets import market_of_page
from config.console.pages.days import day_asked
from config.console.pages.forms import redrawn
from settlements.access.callers import ANALYSTS, caller_of
from settlements.kernel.rulebook import SETTINGS, Setting
from settlements.markets.models import SettingChange
from settlements.markets.services import rulebook_for
from settlements.web.actions import Action
from settlements.web.admin import ResourceAdmin
from settlements.web.resources import visible
from settlements.web.site import site


@dataclass(frozen=True)
class SettingRow:
    setting: Setting[Any]
    value: str
    preset: str
    made: SettingChange | None  # the change that gave the value
    coming: list[SettingChange]


class SettingChangeAdmin(ResourceAdmin):
    model = SettingChange

    def action_view(self, request: HttpRequest, action: Action, pk: int | None = None) -> HttpResponseBase:
        """Reached from the rulebook, the form says what the setting means."""
        response = super().action_view(request, action, pk)
        setting = SETTINGS.get((request.POST or request.GET).get("key", ""))
        above = [("Rulebook", reverse("admin:rulebook"))]
        return redrawn(response, "console/setting_change.html", setting=setting, above=above)


def rulebook(request: HttpRequest) -> HttpResponse:
    if (market := market_of_page(request)) is None:
        return redirect("admin:index")
    caller, day = caller_of(request), day_asked(request, "date") or market.business_date
    rules, held = rulebook_for(market, day), max(day, market.start)
    stored = visible(SettingChange, caller).filter(market=market).order_by("effective", "pk")
    changes = list({(one.key, one.effective): one for one in stored}.values())  # of one day's, the last holds
    made = {one.key: one for one in changes if one.effective <= held}
    lines = [
        SettingRow(
            setting,
            rules.text(setting),
            setting.preset(rules.name),
            made.get(key),
            [one for one in changes if one.key == key and one.effective > held],
        )
        for key, setting in sorted(SETTINGS.items())
    ]
    groups = [(area, list(some)) for area, some in groupby(lines, lambda one: one.setting.key.split(".")[0])]
    context = {"market": market, "day": day, "groups": groups, "may_change": caller.has(ANALYSTS)}
    return site.page(request, "console/rulebook.html", "Rulebook", **context)


# The first release's name.
Line = SettingRow
