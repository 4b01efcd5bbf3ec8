"""Energy and PTP obligations in the DAM."""

from settlements.energy.rules.catalog import DAM
from settlements.energy.rules.exact import Hourly
from settlements.energy.rules.formulas import charge
from settlements.energy.rules.inputs import Price


@charge("DAESAMT", section="4.6.2.1", stream=DAM)
def day_ahead_energy_sale(daspp: Price, daes: Hourly) -> Hourly:
    """−DASPP × DAES"""
    return -daspp * daes


@charge("DAEPAMT", section="4.6.2.2", stream=DAM)
def day_ahead_energy_purchase(daspp: Price, daep: Hourly) -> Hourly:
    """DASPP × DAEP"""
    return daspp * daep


@charge("DARTOBLAMT", section="4.6.3", stream=DAM)
def obligations_bought(daspp: Price, rtobl: Hourly) -> Hourly:
    """(DASPP at the sink − DASPP at the source) × RTOBL"""
    return daspp.spread(rtobl) * rtobl


@charge("DARTOBLLOAMT", section="4.6.3", stream=DAM)
def linked_obligations_bought(daspp: Price, rtobllo: Hourly) -> Hourly:
    """max(0, DASPP at the sink − DASPP at the source) × RTOBLLO"""
    return daspp.spread(rtobllo).positive() * rtobllo
