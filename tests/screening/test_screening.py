"""Submissions against the limit. Under ercot-classic, $10,000 of collateral gives a limit of $9,000."""

import random
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from threading import Barrier

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection, transaction

from credit.screening.checks import limits_used_agree_with_submissions as check
from credit.screening.models import Review, Submission, Usage
from credit.screening.rules.history import UNITS
from credit.screening.services import limits
from credit.screening.services.history import load_history
from credit.screening.services.reviews import review_now, set_factors
from credit.screening.services.screening import screen
from settlements.files.problems import BadFile
from settlements.files.services.loading import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_due
from settlements.kernel.errors import UserError
from settlements.markets.services import change_setting, lock
from settlements.markets.services.locks import set_sealed
from settlements.web.display import admin_url
from tests.support.access import Api, approve, browser_for
from tests.support.concurrency import elsewhere
from tests.support.crr import load, rows_of
from tests.support.energy import price, put
from tests.support.screening import DAY, HEADER, START, Floor, bid, buy

pytestmark = pytest.mark.django_db
FILE = [
    HEADER,
    f"A,P1,{DAY},10,energy_bid,100,30,A,",
    f"B,P2,{DAY},10,energy_bid,300,30,A,",
    f"A,P1,{DAY},10,energy_bid,200,20,A,",
    f"C,P2,{DAY},10,linked_ptp,10,3,A,B",
]
OPTION = ("PH", "A", "B", "PeakWD", 10)  # which C is linked to


@pytest.fixture
def floor():
    floor = Floor()
    yield floor
    assert list(check(floor.market)) == []


def offer(reference, mw, **terms):
    return bid(reference, "three_part_offer", f"{mw}@10", point="A", **terms)


def ptp(reference, mw, **terms):
    return bid(reference, "ptp_bid", f"{mw}@3", **{"point": "A", "sink": "B"} | terms)


@pytest.mark.parametrize("rulebook, collateral", [("ercot-classic", 10_000), ("ercot-2026", 559_000)])
def test_qses_share_the_limit_to_the_cent_and_a_rejected_bid_may_be_resent(rulebook, collateral):
    floor = Floor(rulebook, collateral)
    first, second = floor.send(buy("1", 6000)), floor.send(buy("2", "3000.01", participant="P2"))
    assert (first.status, first.left, second.status, second.left) == ("accepted", 3000, "rejected", 3000)
    assert "$0.01 more than the limit left" in second.reason
    assert floor.send(buy("1", "6000.0")) == first
    assert floor.send(buy("2", "3000.01", participant="P2")) == second
    with pytest.raises(UserError, match="already accepted"):
        floor.send(buy("1", 5))
    assert floor.send(buy("2", 3000, participant="P2")).left == 0
    assert floor.send(buy("3", 1, day=DAY + timedelta(1))).status == "rejected"
    assert floor.cancel(first) == ["1"] and floor.used == 3000
    assert floor.send(buy("1", 6000)).status == "cancelled"  # a late repeat does not revive it
    assert floor.send(buy("1", 5999)).left == 1


def test_crrs_match_once_and_pass_on_when_a_bid_is_cancelled(floor):
    floor.hold(("PH", "A", "B", "PeakWD", 4), ("PH", "B", "A", "Off-peak", 9))
    first, second = floor.send(ptp("1", 10)), floor.send(ptp("2", 3, participant="P2"))
    assert (first.exposure, second.exposure) == (Decimal("79.20"), 27)
    others = [ptp("3", 10, hour=11), ptp("4", 10, hour=2), ptp("5", 10, participant="R1")]
    assert [floor.send(one).matched for one in others] == [4, 0, 0]
    floor.cancel(first)
    second.refresh_from_db()
    assert (second.matched, second.counted, second.exposure) == (3, Decimal("18.90"), 27)
    assert floor.send(ptp("6", 10)).matched == 1


def test_a_combined_cycle_counts_its_largest_configuration(floor):
    sizes = {"1x1": 100, "2x1": 250, "1x0": 60}
    rows = [floor.send(offer(name, mw, resource="CC", configuration=name)) for name, mw in sizes.items()]
    assert [row.exposure for row in rows] == [-3000, -4500, 0]
    floor.cancel(rows[1])
    assert floor.used == -3000
    floor.cancel(rows[0])
    assert floor.used == -1800


def test_an_offer_that_let_bids_in_is_cancelled_only_with_them(floor):
    made_room = floor.send(offer("O", 100))
    assert [floor.send(buy(str(n), amount)).left for n, amount in enumerate((8000, 3000, 500))][-1] == 500
    with pytest.raises(UserError, match=r"by \$2,500.00"):
        floor.cancel(made_room)
    assert floor.cancel(made_room, drop_bids=True) == ["O", "2", "1"] and floor.used == 8000


def test_a_limit_that_falls_admits_only_what_adds_nothing(floor):
    floor.send(buy("1", 8000))
    load(floor.market, "credit-estimates", "reference,counter_party,date,amount", "E,P,2025-06-03,5000")
    run_due(floor.market)
    assert floor.send(buy("2", 1)).status == "rejected"
    assert (floor.send(offer("3", 10)).left, floor.used) == (-3200, 7700)
    page = browser_for("participant", floor.party).get(admin_url(Usage, Usage.objects.get().pk))
    assert all(text in page.text for text in ("$3,200.00 less than is used", "Three-part offer"))
    link = f"{admin_url(Submission)}?counter_party=P&operating_day={DAY}"
    assert browser_for("viewer").get(link).status_code == 200


def test_the_window(floor, monkeypatch):
    assert "closed at 10:00 on 2025-06-02" in floor.send(buy("1", 1, day=DAY - timedelta(1))).reason
    assert "open on 2025-06-04" in floor.send(buy("1", 1, day=DAY + timedelta(14))).reason
    floor.market.live = True
    monkeypatch.setattr(limits.timezone, "now", lambda: datetime(2025, 6, 3, 14, 59, tzinfo=UTC))
    early = floor.send(buy("1", 1))
    monkeypatch.setattr(limits.timezone, "now", lambda: datetime(2025, 6, 3, 15, 0, tzinfo=UTC))
    assert (early.status, floor.send(buy("2", 1)).status) == ("accepted", "rejected")
    floor.party.market = floor.market
    with pytest.raises(UserError, match="closed"):
        floor.cancel(early)


def test_history_is_by_hour_ending_and_follows_corrections(floor):
    def sample(day, hour):
        return [value / UNITS for value in load_history(floor.market, day, 30).energy.day_ahead("A", hour)]

    price(floor.market, date(2025, 3, 9), "DASPP", A=list(range(23)))
    price(floor.market, date(2024, 11, 3), "DASPP", A=list(range(25)))
    assert [sample(date(2025, 3, 10), hour) for hour in (2, 3, 4)] == [[1], [], [2]]
    assert [sample(date(2024, 11, 4), hour) for hour in (2, 3)] == [[1], [3]]
    assert max(sample(DAY, 10)) == 30
    price(floor.market, START, "DASPP", A={9: 77})
    assert max(sample(DAY, 10)) == 77
    assert floor.send(bid("N", "energy_offer", "1@1", point="NEW")).stand_in


def test_factors_come_from_cleared_energy_and_are_reviewed(floor):
    market = floor.market
    change_setting(market, "screening.days", "2")
    for day in (START, START - timedelta(1)):
        put(market, day, "P1", "DAEP", 100, "A")
        put(market, day, "P2", "DAES", 60, "B")
    dear = bid("1", "energy_bid", "10@200", point="A")
    assert floor.send(dear).exposure == 980  # 10 × (30 + 0.4 × 170)
    chosen = set_factors(floor.party, "A good record", favourable=True, e3=Decimal("0.5"))
    assert (chosen.e1, chosen.e2, chosen.e3) == (Decimal("0.4"), 1, Decimal("0.5"))
    assert review_now(floor.party).e3 == Decimal("0.5")
    for later, e1 in ((13, Decimal("0.4")), (14, 1)):
        market.business_date = START + timedelta(1 + later)
        floor.send(dear._replace(operating_day=market.business_date + timedelta(1)))
        assert (Review.objects.latest("pk").e1, Review.objects.latest("pk").e3) == (e1, Decimal("0.5"))


@pytest.mark.parametrize("seed", range(2))
def test_bulk_equals_one_by_one_and_a_dry_run_foretells_it(floor, seed):
    floor.hold(("PH", "A", "B", "PeakWD", 40))
    rng, bids = random.Random(seed), []
    for n in range(50):
        name, mw = str(n), rng.randint(1, 90)
        terms = {"participant": rng.choice(["P1", "P2", "P2", "R1"]), "day": DAY + timedelta(n % 7 == 0)}
        choices = [buy(name, mw * 50, **terms), ptp(name, mw / 4, **terms), *bids[-3:-2]]
        choices += [offer(name, mw, resource="CC", configuration=rng.choice("XYZ"), **terms)]
        bids.append(rng.choice([*choices, bid(name, "energy_offer", f"{mw}@9, 5@99", point="B", **terms)]))

    def stored():
        names = [f.name for f in Submission._meta.concrete_fields if f.name not in ("id", "received")]
        usage = Usage.objects.values_list("counter_party", "operating_day", "used", "accepted", "rejected")
        return list(Submission.objects.order_by("pk").values_list(*names)), sorted(usage)

    foretold = screen(floor.market, bids, dry_run=True)
    assert stored() == ([], []) and not Review.objects.exists()
    with transaction.atomic():
        assert screen(floor.market, bids) == foretold
        in_bulk = stored()
        transaction.set_rollback(True)
    assert {floor.send(one).status for one in bids} == {"accepted", "rejected"}
    assert stored() == in_bulk


def test_files(floor, tmp_path, capsys):
    market, path = floor.market, tmp_path / "bids.csv"
    floor.hold(OPTION, hedge="OPT")
    path.write_text("\n".join(FILE))
    call_command("screen", "submit", str(path), "--dry-run")
    assert f"P1,A,{DAY},10,energy_bid,accepted,4000.00,5000.00," in capsys.readouterr().out
    tried = run_import(market, "dam-submissions", [SourceFile("bids.csv", path.read_bytes())], dry_run=True)
    with pytest.raises(BadFile, match=r"row 6.*no settlement point Z"):
        load(market, "dam-submissions", *FILE, f"D,P1,{DAY},10,energy_bid,1,1,Z,")
    assert not Submission.objects.exists()
    assert load(market, "dam-submissions", *FILE).counts == tried.counts == {"accepted": 2, "rejected": 1}
    assert load(market, "dam-submissions", *FILE).counts == {"already accepted": 2, "rejected": 1}
    rows = rows_of(market, "dam-submissions")
    assert [(row["curve"], row["left"]) for row in rows] == [
        ("100@30, 200@20", 5000),
        ("300@30", 5000),
        ("10@3", 4997),
    ]
    assert rows[1]["origin"] == "made-up.csv, row 3"
    call_command("screen", "cancel", "P1", "A")
    call_command("screen", "factors", "P", "--e1", "0.3", "--reason", "Agreed")
    assert [(row["used"], row["left"]) for row in rows_of(market, "dam-limits")] == [(3, 8997), (0, 9000)]
    assert [row["e1"] for row in rows_of(market, "dam-factors")] == [Decimal("0.3"), 1]


def test_the_api_and_its_privacy(floor):
    mine, rival = (
        Api("participant", floor.party),
        Api("participant", floor.market.counter_parties.get(code="R")),
    )
    terms = {"reference": "1", "participant": "P1", "hour_ending": 10, "kind": "energy_bid", "point": "A"}
    assert mine.post("dam-submissions", mw=1000, price=30, **terms).json()["status"] == "rejected"
    made = mine.post("dam-submissions", curve="10@20, 5@30", **terms).json()
    assert (made["exposure"], made["explanation"]["inputs"]["P85 of DAM prices"]) == ("200.00", "30")
    assert mine.post("dam-submissions", curve="ten", **terms).status_code == 400
    [usage] = mine.rows("dam-limit-use")
    assert mine.get(f"dam-limit-use/{usage['id']}").json()["left"] == "8800.00"
    assert len(mine.rows("events", type="submission.rejected")) == 1
    assert rival.rows("dam-submissions") == rival.rows("events", type="submission.rejected") == []
    assert rival.post("dam-submissions", mw=1, price=1, **terms).status_code == 400
    assert rival.post(f"dam-submissions/{made['id']}/cancel").status_code == 404

    floor.hold(OPTION, hedge="OPT")

    def upload(api, **options):
        file = SimpleUploadedFile("bids.csv", "\n".join(FILE).encode())
        return api.client.post("/api/v1/dam-submissions/file/", {"file": file, **options})

    assert upload(rival, dry_run=True).status_code == 400
    assert "$4,003.00" in upload(mine, dry_run=True).json()["summary"] and floor.used == 200
    assert upload(mine).status_code == 200 and floor.used == 4203
    assert "P85" in browser_for("viewer").get(admin_url(Submission, made["id"])).text
    assert mine.post(f"dam-submissions/{made['id']}/cancel").json()["status"] == "cancelled"
    assert mine.post(f"dam-limit-use/{usage['id']}/cancel-all").json()["used"] == "0.00"
    approve(Api("credit-analyst").post("dam-factors", counter_party="P", e1="0.2", reason="Agreed"))
    assert sorted(row["e1"] for row in mine.rows("dam-factors")) == ["0.20", "1.00"]


def test_check_finds_a_total_that_has_drifted():
    floor = Floor()
    floor.send(buy("1", 5))
    Submission.objects.update(counted=4)
    assert [("$4.00" in text, "another amount" in text) for text in check(floor.market)] == [
        (True, False),
        (False, True),
    ]


@pytest.mark.django_db(transaction=True)
def test_concurrent_submissions_keep_the_limit_and_wait_for_no_close():
    floor, start = Floor(), Barrier(8)

    def send(n):
        try:
            start.wait()
            return floor.send(buy(str(n), 2000, participant=f"P{n % 2 + 1}")).status
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(send, range(8))).count("accepted") == 4
    assert floor.used == 8000
    floor.hold(OPTION, hedge="OPT")
    with transaction.atomic():
        set_sealed(lock(floor.market), True)
        last = elsewhere(lambda: floor.send(buy("late", 1000)))
        assert elsewhere(lambda: floor.cancel(last)) == ["late"]
        assert elsewhere(lambda: load(floor.market, "dam-submissions", *FILE)).counts["accepted"] == 1
    assert list(check(floor.market)) == []


def test_a_linked_bid_needs_an_option_and_uses_it_once(floor):
    def linked(reference, mw):
        return floor.send(bid(reference, "linked_ptp", f"{mw}@3", point="A", sink="B"))

    floor.hold(("PH", "A", "B", "PeakWD", 5))
    assert "Only 0 MW of options" in linked("0", 1).reason  # an obligation will not do
    floor.hold(OPTION, hedge="OPT")
    first, second = linked("1", 7), linked("2", 4)
    assert (first.exposure, second.status, second.matched) == (Decimal("2.10"), "rejected", 0)
    assert "Only 3 MW" in second.reason
    plain = floor.send(ptp("3", 20))
    assert (plain.matched, linked("4", 1).status) == (8, "rejected")
    floor.cancel(first)
    assert Submission.objects.get(pk=plain.pk).matched == 15


def test_tomorrows_bids_give_way_to_its_awards_once_the_limit_counts_them(monkeypatch):
    floor = Floor("ercot-2026", 559_000)
    market, later = floor.market, DAY + timedelta(1)
    floor.send(buy("1", 6000))

    def left_that_afternoon(reference):
        with monkeypatch.context() as patch:
            patch.setattr(market, "live", True)
            patch.setattr(limits.timezone, "now", lambda: datetime(2025, 6, 3, 20, tzinfo=UTC))
            return floor.send(buy(reference, 1, day=later)).left

    assert left_that_afternoon("2") == 2999
    price(market, DAY, "DASPP", A=30)
    put(market, DAY, "P1", "DAEP", {9: 100}, "A")
    run_due(market)
    # The awards cost $3,000, which counts with its margin of 10%.
    assert left_that_afternoon("3") == 9000 - 3300 - 2


@pytest.mark.slow
def test_a_counter_partys_page_leads_to_its_use_of_the_limit(floor):
    floor.send(buy("1", 1234))
    floor.send(buy("2", 4321, participant="R1"))
    browser = browser_for("viewer")
    page = browser.get(admin_url(type(floor.party), floor.party.pk)).text
    [link] = re.findall(r'class="gs-link" href="([^"]+)">DAM limit use<', page)
    listed = browser.get(link).text
    assert "1,234.00" in listed and "4,321.00" not in listed
