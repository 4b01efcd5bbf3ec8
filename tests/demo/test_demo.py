import pytest

from config import demo
from credit.services import latest_results
from settlements.files.reporting import build
from settlements.markets.checks import check_books
from settlements.markets.models import Market


@pytest.mark.example
@pytest.mark.django_db
def test_the_demo_has_something_to_show_on_every_page_and_its_books_are_in_order():
    demo.build()
    ercot, pjm = Market.objects.filter(made_up=True)

    def column(report, name, market=ercot):
        return {row[name] for row in build(report, market).records()}

    assert (ercot.counter_parties.count(), pjm.rulebook) == (20, "pjm")
    assert check_books(ercot) + check_books(pjm) == []
    assert not ercot.jobs.exclude(status="done").exists()
    standing = dict(latest_results(ercot).values_list("counter_party__code", "standing"))
    assert [standing[code] for code in ("JUNIPER", "BLUEBONNET", "PECAN")] == ["short", "warning", "ok"]
    assert column("collateral-calls", "status") >= {"open", "met", "missed"}
    assert column("defaults", "status") == {"declared", "cured", "breach"}
    assert column("uplift-schedule", "status") == {"issued", "planned"}
    assert column("liquidation", "disposition") >= {"settle", "sold", "offer"}
    assert column("performance", "kind", pjm) == {"initial", "interest", "true_up", "default"}
    assert not column("invoices", "participant") & column("invoices", "participant", pjm)
    assert column("performance", "event") == set()
