"""What load pays by its share of the market, and by the MWh."""

from decimal import Decimal

from settlements.energy.rules.catalog import RTM
from settlements.energy.rules.exact import Hourly, Interval, quartered
from settlements.energy.rules.formulas import charge, term
from settlements.energy.rules.inputs import PARTICIPANT


@term("RTAMLQ", section="6.6.2", total="RTAMLTOT")
def load_that_counts(rtaml: Interval) -> Interval:
    """max(0, Σ points RTAML)

    Its part of RTAMLTOT is the load ratio share, LRS.
    """
    return rtaml.by(PARTICIPANT).positive()


@charge("LARTRNAMT", section="6.6.10", stream=RTM, shared_by="RTAMLQ")
def revenue_neutrality(
    rteiamttot: Interval,
    rtdcimpamttot: Interval,
    rtccamttot: Interval,
    bltramttot: Interval,
    rtesogamttot: Interval,
    rtoblamttot: Hourly,
    rtoblloamttot: Hourly,
    rtcrramttot: Hourly,
) -> Interval:
    """−(RTEIAMTTOT + RTDCIMPAMTTOT + RTCCAMTTOT + BLTRAMTTOT + RTESOGAMTTOT
    + (RTOBLAMTTOT + RTOBLLOAMTTOT + RTCRRAMTTOT) ÷ 4)

    A day has PTP obligations if the DAM ran, and real-time CRR amounts if it did not.
    """
    hourly = quartered(rtoblamttot + rtoblloamttot + rtcrramttot)
    return -(rteiamttot + rtdcimpamttot + rtccamttot + bltramttot + rtesogamttot + hourly)


@charge("ESACAMT", section="9.16.1", stream=RTM)
def system_administration_fee(laff: Decimal, rtamlq: Interval) -> Interval:
    """LAFF × RTAMLQ"""
    return rtamlq * laff if laff else Interval.empty(rtamlq.keys, rtamlq.periods)
