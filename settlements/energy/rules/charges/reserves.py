"""Ancillary services in the DAM. Each formula is declared five times, with a service in place of its x."""

from settlements.energy.rules.catalog import DAM, RESERVES
from settlements.energy.rules.exact import Hourly
from settlements.energy.rules.formulas import charge, term
from settlements.energy.rules.inputs import PARTICIPANT, Price


@term("PCxQ", section="4.6.4.1", each=RESERVES)
def awards_to_resources(pcx: Hourly, pcxr: Hourly) -> Hourly:
    """PC{x}, or in an hour without it Σ PC{x}R"""
    by_resource = pcxr.by(PARTICIPANT)
    return pcx + by_resource - by_resource * pcx.is_positive()


@charge("PCxAMT", section="4.6.4.1", stream=DAM, each=RESERVES)
def reserve_payment(mcpcx: Price, pcxq: Hourly) -> Hourly:
    """−MCPC{x} × PC{x}Q"""
    return -mcpcx * pcxq


@charge("DAPCxOAMT", section="4.6.4.1", stream=DAM, each=RESERVES)
def reserve_payment_with_no_resource(mcpcx: Price, daxoawd: Hourly) -> Hourly:
    """−MCPC{x} × DA{x}OAWD"""
    return -mcpcx * daxoawd


@term("DAxQ", section="4.6.4.2", each=RESERVES)
def obligation_not_self_arranged(daxo: Hourly, dasaxq: Hourly) -> Hourly:
    """DA{x}O − DASA{x}Q"""
    return daxo - dasaxq


@charge("DAxAMT", section="4.6.4.2", stream=DAM, each=RESERVES, shared_by="DAxQ")
def reserve_charge(pcxamttot: Hourly, dapcxoamttot: Hourly) -> Hourly:
    """−(PC{x}AMTTOT + DAPC{x}OAMTTOT)"""
    return -(pcxamttot + dapcxoamttot)
