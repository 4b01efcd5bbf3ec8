"""Every list and every kind of record, through Django's whole request cycle in this process."""

import numpy as np
from django.conf import settings
from django.db import connection
from django.test import Client

from settlements.access import users
from settlements.access.callers import caller_for
from settlements.web.display import admin_url
from settlements.web.resources import resources, visible
from tests.bench.harness import benchmark, stopwatch
from tests.bench.reference import LARGEST
from tests.support.access import STAFF_ROLES, browser_for

REPEATS, TRIAL_REPEATS = 10, 2
TARGET_MS = 300
SLOWEST = 3


def readers(market):
    """A member of staff with every role, and the largest holder of CRRs."""
    settings.ALLOWED_HOSTS = ["testserver"]
    connection.cursor().execute("VACUUM ANALYZE")  # as autovacuum would have by then
    staff = Client()
    staff.user = users.create_user("staff", None, list(STAFF_ROLES), None, superuser=True)
    staff.force_login(staff.user)
    largest = market.counter_parties.get(code=LARGEST)
    return {"staff": staff, "a participant": browser_for("participant", largest)}


def milliseconds(client, address, repeats):
    times = []
    for _ in range(repeats + 1):
        with stopwatch() as timing:
            response = client.get(address, follow=True)
        assert response.status_code == 200, address
        times.append(timing.seconds * 1000)
    return times[1:]  # the first loads templates


def time_pages(bench, title, client, addresses):
    """Each page must meet the target on its own. Those that miss it are named, and so are the slowest."""
    repeats = REPEATS if bench.size == 1 else TRIAL_REPEATS
    times = {address: np.percentile(milliseconds(client, address, repeats), 95) for address in addresses}
    bench.figure(f"{title}: the median of {len(times)} pages", np.median([*times.values()]), "ms")
    for rank, address in enumerate(sorted(times, key=times.get, reverse=True)):
        if rank < SLOWEST or times[address] > TARGET_MS:
            bench.figure(f"  {address}", times[address], "ms", at_most=TARGET_MS)


def oldest_and_newest(resource, caller, market):
    """In `market`, or else in whichever has such rows."""
    rows = visible(resource.model, caller).order_by("pk")
    if resource.market_path and (own := rows.filter(**{resource.market_path: market.pk})).exists():
        rows = own
    return [row for row in dict.fromkeys([rows.first(), rows.last()]) if row]


def pages_of(caller, market):
    """Addresses by kind. A list names its market where the sidebar does."""
    lists, records, api = [], [], []
    for each in resources().values():
        if each.open_to(caller):
            rows = oldest_and_newest(each, caller, market)
            own = each.market_of(rows[0]) if rows else None
            named = caller.is_staff and each.market_path not in ("", "pk")
            query = f"?market={(own or market).code}" if named else ""
            lists.append(admin_url(each.model) + query)
            records += [admin_url(each.model, row.pk) for row in rows]
            api.append(f"/api/v1/{each.path}/")
    return {"Admin lists": lists, "Record pages": records, "API lists": api}


@benchmark("web", history=True)
def web(bench):
    """Every list, and its oldest and newest record, after 90 closes. Each page's 95th percentile."""
    for who, client in readers(bench.market).items():
        for title, addresses in pages_of(caller_for(client.user), bench.market).items():
            time_pages(bench, f"{title} as {who}", client, addresses)
