"""The control room's own pages, through Django's whole request cycle in this process."""

from settlements.access.callers import caller_for
from settlements.files.api.reports import reports_for
from settlements.markets.models import CounterParty
from settlements.web.display import action_url, admin_url
from settlements.web.resources import resources
from tests.bench.harness import benchmark
from tests.bench.reference import DAY, LARGEST
from tests.bench.web import readers, time_pages


def pages_of(caller, market):
    """Addresses by kind."""
    party = admin_url(CounterParty, market.counter_parties.get(code=LARGEST).pk)
    invoice = market.invoices.filter(counter_party_code=LARGEST).latest("pk")
    own = ["", "exposure/", "rulebook/", "reports/", *(["upload/"] if caller.is_staff else [])]
    return {
        "Dashboard and overviews": [f"/admin/{page}?market={market.code}" for page in own],
        "The largest Counter-Party": [party, f"{party}?since={DAY}", f"{party}?date={DAY}"],
        "Search": [f"/admin/search/?q={text}" for text in ("CP00", "REF-0", invoice.number, "nothing")],
        "Forms": [
            *(
                action_url(each.model, action.name)
                for each in resources().values()
                for action in each.actions.values()
                if caller.has(action.roles) and not (action.on_row or action.reads)
            ),
            *(f"/admin/reports/{report.name}/" for report in reports_for(caller)),
        ],
    }


@benchmark("console", history=True)
def console(bench):
    """The dashboard, a Counter-Party, search and forms, after 90 closes. Each page's 95th percentile."""
    for who, client in readers(bench.market).items():
        for title, addresses in pages_of(caller_for(client.user), bench.market).items():
            time_pages(bench, f"{title} as {who}", client, addresses)
