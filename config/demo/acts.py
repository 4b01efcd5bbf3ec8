"""What the demo's people do by hand, beside paying."""

from datetime import date
from decimal import Decimal

from config.demo import cast, energy
from config.demo.cast import LAST_DAY, LOADS, START
from config.demo.files import load
from config.demo.overnight import collateral
from credit.drill.services import request_drill
from credit.forecast.services.requests import request_forecast
from credit.forecast.services.scenarios import Scenario
from credit.risk.services.requests import request_risk
from credit.services import latest_results
from settlements.disputes.shadow.drafting import draft_dispute, file_draft
from settlements.files.reporting import build
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market

DISPUTED_DAY, OVERCHARGE = date(2025, 9, 25), Decimal("1840.25")
FORECAST_THROUGH = date(2025, 10, 24)
RETAILERS = {party.code: party for party in LOADS}


def correct_a_meter(market: Market) -> None:
    load(market, "determinants", [energy.corrected_reading()], "corrected-meter")


def reverse_a_payment(market: Market) -> None:
    payment = {"reference": "WIRE-KEYED-IN-ERROR", "participant": RETAILERS[cast.MISKEYED].qse}
    load(market, "payments", [payment | {"date": market.business_date, "amount": 25_000}], "keyed-by-hand")
    reason = "It was keyed from a remittance advice, and no such wire came."
    correction = {"kind": "reverse_payment", "target": payment["reference"], "reason": reason}
    load(market, "corrections", [{"reference": "FIX-1", "date": market.business_date, **correction}])


def dispute_a_statement(market: Market) -> None:
    """The statement that a retailer holds is what the books compute, but for four intervals."""
    qse = RETAILERS[cast.DISPUTING].qse
    whose = {"participant": qse, "stream": "RTM", "operating_day": DISPUTED_DAY}
    rows = []
    ours = build("energy-amounts", market, date=DISPUTED_DAY, params={"stream": "RTM", "participant": qse})
    for row in ours.records():
        wrong = (row["charge_type"], row["hour_ending"]) == ("RTEIAMT", 17)
        period = {name: row[name] for name in ("charge_type", "hour_ending", "interval")}
        rows.append(whose | period | {"amount": row["amount"] + OVERCHARGE * wrong})
    load(market, "operator-statements", rows)
    draft = draft_dispute(market.operator_statements.get(), "RTEIAMT")
    file_draft(draft, contact_name="Settlements desk", contact_details="settlements@example.com")


def go_near_the_limit(market: Market) -> None:
    """One party keeps only a little more cover than it needs."""
    result = latest_results(market).get(counter_party__code=cast.WARNED)
    if amount := round(result.tpe * Decimal("1.04") - result.cover, -3):
        movement = collateral(cast.WARNED, market.business_date, amount)
        load(market, "collateral", [movement | {"reference": f"COL-{cast.WARNED}-ADJUSTED"}])


def bid_for_tomorrow(market: Market) -> None:
    """One retailer has room for its bids, and the one that is short has none."""
    rows = (
        {
            "reference": f"LOAD-HE{hour}",
            "participant": party.qse,
            "operating_day": market.business_date + ONE_DAY,
            "hour_ending": hour,
            "kind": "energy_bid",
            "mw": party.mwh // 24,
            "price": 120,
            "point": party.point,
        }
        for party in (RETAILERS[cast.MISREAD], RETAILERS[cast.CALLED])
        for hour in (16, 17, 18)
    )
    load(market, "dam-submissions", rows)


def ask_what_may_come(market: Market) -> None:
    """These are only queued. The workers take them up once the demo is being served."""
    request_drill(market, [market.counter_parties.get(code=cast.IN_BREACH)])
    request_risk(market, START, LAST_DAY, 7)
    request_forecast(market, FORECAST_THROUGH, market.counter_parties.get(code=cast.FORESEEN), Scenario())
