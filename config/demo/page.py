"""The page that the demo's banner leads to."""

from django.apps import apps
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.http import urlencode

from config.demo.cast import CODE
from config.demo.stories import STORIES, Story
from settlements.access.callers import Caller, caller_of
from settlements.files.api.reports import reports_for
from settlements.markets.models import Market
from settlements.web.display import admin_url
from settlements.web.resources import resource_for, visible
from settlements.web.site import site


def stories(request: HttpRequest) -> HttpResponse:
    """A participant is offered only what it can open."""
    caller, sections = caller_of(request), []
    market = visible(Market, caller).filter(code=CODE, made_up=True).first()
    for title, told in STORIES.items() if market else ():
        links = [{"title": one.title, "help": one.text, "url": _url(one, caller)} for one in told]
        if links := [link for link in links if link["url"]]:
            sections.append({"title": title, "links": links})
    lead = (
        f"These are the stories of {CODE}, as they stood on 16 October 2025. Close more days, and they go on."
        if market
        else "These books do not hold the demo's ERCOT market, so there are no stories to tell."
    )
    return site.page(
        request, "console/catalogue.html", "Stories", sections=sections, lead=lead, market=market
    )


def _url(story: Story, caller: Caller) -> str:
    if "." not in story.shown_by:
        if story.shown_by not in {report.name for report in reports_for(caller)}:
            return ""
        return (
            f"{reverse('admin:report', args=[story.shown_by])}?{urlencode({'market': CODE, **story.where})}"
        )
    model = apps.get_model(story.shown_by)
    if not story.where:
        return f"{admin_url(model)}?market={CODE}"
    rows = visible(model, caller).filter(**{f"{resource_for(model).market_path}__code": CODE}, **story.where)
    pk = rows.order_by("pk").values_list("pk", flat=True).first()
    return admin_url(model, pk) if pk else ""
