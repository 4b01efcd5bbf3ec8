"""The sidebar, arranged by job. Every resource has a place by its app, so a new one needs no entry here."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from django.apps import apps
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.text import capfirst

from credit.drill.models import Drill
from settlements.access.callers import (
    ANALYSTS,
    APPROVER,
    CREDIT,
    PARTICIPANT,
    SETTLEMENT,
    SUPERUSER,
    Caller,
    caller_of,
)
from settlements.access.models import Proposal, Role
from settlements.markets.models import CounterParty, Market
from settlements.web.display import admin_url
from settlements.web.resources import Resource, resources, visible

VIEWER = frozenset({Role.VIEWER})


class Work(NamedTuple):
    title: str
    icon: str
    apps: str  # an app that no job names goes with its parent package
    first: str  # the lists in daily use; the apps' others fold away under "More"
    roles: frozenset[str] = frozenset()  # whose job it is; for the rest it folds away under "Other work"


SECTIONS = (
    Work(
        "Watch credit",
        "shield",
        "credit",
        "credit.call credit.creditwarning credit.result forecast.forecast markets.counterparty "
        "credit.estimate",
        CREDIT | APPROVER | VIEWER | PARTICIPANT,
    ),
    Work("Measure risk", "thunderstorm", "risk", "risk.riskrun risk.backtest", CREDIT | PARTICIPANT),
    Work(
        "Screen DAM bids",
        "rule",
        "screening",
        "screening.usage screening.submission screening.review",
        CREDIT | PARTICIPANT,
    ),
    Work(
        "Track collateral",
        "lock",
        "collateral",
        "billing.collateralmovement collateral.instrument collateral.issuer collateral.cashinterest",
        CREDIT | PARTICIPANT,
    ),
    Work(
        "Run the day",
        "event_available",
        "jobs files downloads",
        "jobs.job jobs.dayclose files.importlog downloads.download",
        SETTLEMENT,
    ),
    Work(
        "Settle energy",
        "bolt",
        "energy",
        "billing.statement energy.computedstatement energy.energyrun energy.determinant crr.priceday",
        SETTLEMENT | PARTICIPANT,
    ),
    Work(
        "Follow invoices",
        "receipt_long",
        "billing",
        "billing.invoice billing.payment billing.miscellaneouscharge billing.correction",
        SETTLEMENT | APPROVER | VIEWER | PARTICIPANT,
    ),
    Work(
        "Work with the bank",
        "payments",
        "banking",
        "banking.bankentry banking.paymentrun banking.wire banking.bankdetails",
        SETTLEMENT | APPROVER,
    ),
    Work(
        "Resolve disputes",
        "balance",
        "disputes",
        "disputes.dispute disputes.operatorstatement disputes.statementerror disputes.readingerror "
        "disputes.heldprices disputes.marketnotice",
        SETTLEMENT | PARTICIPANT,
    ),
    Work(
        "Handle defaults",
        "gavel",
        "defaults liquidation",
        "defaults.case defaults.breach defaults.declaration liquidation.liquidation defaults.upliftset "
        "defaults.charge defaults.plan",
        CREDIT | APPROVER | VIEWER,
    ),
    Work(
        "Follow CRR auctions",
        "sell",
        "auctions",
        "auctions.auction auctions.bid auctions.bidresult auctions.auctionlimit crr.crr",
        CREDIT | PARTICIPANT,
    ),
    Work(
        "Settle CRRs",
        "swap_horiz",
        "crr congestion",
        "crr.settlement congestion.rentday congestion.shortfallcharge congestion.distribution",
    ),
    Work(
        "Bill performance",
        "percent",
        "interest",
        "interest.event interest.line interest.monthtotal interest.interestcharge interest.fercrate",
    ),
    Work(
        "Keep the books",
        "account_balance",
        "ledger",
        "ledger.account ledger.journal ledger.entry billing.manualjournal banking.monthend",
        SETTLEMENT | VIEWER,
    ),
    Work(
        "Stay informed",
        "notifications",
        "notices",
        "notices.notice notices.event notices.subscription notices.webhook",
        PARTICIPANT,
    ),
    Work(
        "Set up the market",
        "storefront",
        "markets moving",
        "markets.market markets.participant markets.settingchange markets.holiday",
    ),
    Work(
        "Review access", "manage_accounts", "access auth", "auth.user access.auditentry", APPROVER | SUPERUSER
    ),
)
PINNED = (Drill,)  # it stands at the top instead


@dataclass
class MenuLink:
    title: str
    path: str
    query: str = ""
    icon: str = ""
    count: int = 0
    active: bool = False
    help: str = ""

    @property
    def url(self) -> str:
        return self.path + self.query


@dataclass
class Section:
    title: str
    icon: str
    links: list[MenuLink] = field(default_factory=list)
    more: list[MenuLink] = field(default_factory=list)

    @property
    def more_active(self) -> bool:
        return any(link.active for link in self.more)

    @property
    def active(self) -> bool:
        return self.more_active or any(link.active for link in self.links)

    @cached_property
    def html(self) -> str:
        return render_to_string("console/parts/section.html", {"section": self})

    def opened_at(self, path: str) -> "Section":
        def marked(links: list[MenuLink]) -> list[MenuLink]:
            return [replace(link, active=True) if link.path == path else link for link in links]

        return replace(self, links=marked(self.links), more=marked(self.more))


@dataclass
class Sidebar:
    top: list[MenuLink]
    sections: list[Section]
    others: list[Section] = field(default_factory=list)  # the jobs of other roles
    others_active: bool = False


def market_query(market: Market | None) -> str:
    return f"?{urlencode({'market': market.code})}" if market else ""


def list_link(resource: Resource, query: str) -> MenuLink:
    """`query` names the market, for the lists that can be narrowed to one."""
    title = str(capfirst(resource.model._meta.verbose_name_plural))
    return MenuLink(title, admin_url(resource.model), "" if resource.market_path in ("", "pk") else query)


def _section_of(module: str) -> int:
    app = apps.get_containing_app_config(module)
    label = app and app.label
    if label == "markets" and module.endswith(".prices"):
        label = "crr"  # points and prices are listed beside the CRRs
    places = {name: at for at, work in enumerate(SECTIONS) for name in work.apps.split()}
    return places.get(label or "", places.get(module.split(".")[0], places["markets"]))


def in_sections(links: Iterable[tuple[str, MenuLink]]) -> list[Section]:
    """Links grouped as the sidebar is, each by the module that it comes from."""
    sections = [Section(work.title, work.icon) for work in SECTIONS]
    for module, link in links:
        sections[_section_of(module)].links.append(link)
    return [section for section in sections if section.links]


@cache
def _resources_by_section() -> dict[int, list[tuple[Resource, bool]]]:
    """By section: each resource in order, and whether it is one of the first."""
    named = {label: (at, n) for at, work in enumerate(SECTIONS) for n, label in enumerate(work.first.split())}
    placed = defaultdict(list)
    for model, resource in resources().items():
        label, title = model._meta.label_lower, str(model._meta.verbose_name_plural).lower()
        at, rank = named.get(label, (_section_of(model.__module__), len(named)))
        if model not in PINNED:
            placed[at].append((rank, title, resource, label in named))
    return {at: [each[2:] for each in sorted(rows, key=lambda row: row[:2])] for at, rows in placed.items()}


@cache
def _section_at() -> dict[str, int]:
    """By the address of a list."""
    return {admin_url(each.model): at for at, some in _resources_by_section().items() for each, _ in some}


@lru_cache(maxsize=256)
def _sections(roles: frozenset[str], query: str) -> dict[int, Section]:
    """Which lists are open depends on roles alone, so each menu is built and drawn once. Never change it."""
    caller = Caller(User(pk=0), roles, CounterParty(pk=0) if roles == PARTICIPANT else None)
    sections = {at: Section(work.title, work.icon) for at, work in enumerate(SECTIONS)}
    for at, some in _resources_by_section().items():
        for resource, first in some:
            if resource.open_to(caller):
                (sections[at].links if first else sections[at].more).append(list_link(resource, query))
    return {at: section for at, section in sections.items() if section.links or section.more}


def _top(caller: Caller, query: str) -> list[MenuLink]:
    links = [MenuLink("Dashboard", reverse("admin:index"), query, "space_dashboard")]
    if party := caller.counter_party:
        links.append(MenuLink("My credit", admin_url(CounterParty, party.pk), icon="monitoring"))
    else:
        waiting = visible(Proposal, caller).filter(status=Proposal.Status.PENDING).count()
        links += [
            MenuLink("Exposure", reverse("admin:exposure"), query, "monitoring"),
            MenuLink(
                "Approvals", admin_url(Proposal), "?status=pending" if waiting else "", "verified", waiting
            ),
            MenuLink("Default drills", admin_url(Drill), query, "science"),
        ]
    if caller.has(ANALYSTS):
        links.append(MenuLink("Upload", reverse("admin:upload"), query, "upload_file"))
    return [
        *links,
        MenuLink("Reports", reverse("admin:reports"), query, "table_view"),
        MenuLink("Rulebook", reverse("admin:rulebook"), query, "menu_book"),
    ]


def sidebar(request: HttpRequest, query: str) -> Sidebar:
    caller = caller_of(request)
    menu = Sidebar(_top(caller, query), [])
    above = [link for link in menu.top[1:] if request.path.startswith(link.path)]
    if is_top := bool(above) or request.path == menu.top[0].path:
        max(above, key=lambda link: len(link.path), default=menu.top[0]).active = True
    listing = "/".join(request.path.split("/")[:4]) + "/"
    here = None if is_top else _section_at().get(listing)
    for at, section in _sections(caller.roles, query).items():
        is_own = caller.has(SECTIONS[at].roles)
        (menu.sections if is_own else menu.others).append(
            section.opened_at(listing) if at == here else section
        )
        menu.others_active |= at == here and not is_own
    return menu


# The first release's name.
Link = MenuLink
