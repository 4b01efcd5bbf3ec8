"""Making a committed generator whole, over each unbroken run of hours in which it has an award."""

from settlements.energy.rules.catalog import DAM, RESERVES, RESOURCE
from settlements.energy.rules.exact import Hourly, first_of_runs, lesser, over_runs
from settlements.energy.rules.formulas import charge, term
from settlements.energy.rules.inputs import PARTICIPANT, Inputs, Price

UNIT = (PARTICIPANT, RESOURCE)


@term("DAMGCOST", section="4.6.2.3.1", whole_run="DAESR")
def guaranteed_cost(
    daesr: Hourly,
    suflag: Hourly,
    dasuo: Hourly,
    dasucap: Hourly,
    damweneflag: Hourly,
    dameo: Hourly,
    damecap: Hourly,
    dalsl: Hourly,
    daaiec: Hourly,
    inputs: Inputs,
) -> Hourly:
    """SUFLAG × min(DASUO, DASUCAP), once,
    + Σ hours of the run DAMWENEFLAG × [min(DAMEO, DAMECAP) × DALSL + DAAIEC × (DAESR − DALSL)]
    """
    award = daesr.by(*UNIT)
    start, on_line = first_of_runs(suflag, award), award.is_positive() * damweneflag
    for name, needed, given in (
        ("DAMWENEFLAG", award.is_positive(), damweneflag),
        ("DASUCAP", start * dasuo.is_positive(), dasucap),
        ("DAMECAP", on_line * dameo.is_positive(), damecap),
    ):
        lacking = needed - needed * given.is_positive()
        inputs.warn(f"Make-whole leaves out a cost, as {name} is 0 or not on file for", lacking, RESOURCE)
    energy = lesser(dameo, damecap) * dalsl + daaiec * (award - dalsl)
    return over_runs(start * lesser(dasuo, dasucap) + on_line * energy, award)


@term("DAEREV", section="4.6.2.3.1")
def energy_revenue(daspp: Price, daesr: Hourly) -> Hourly:
    """−DASPP × DAESR"""
    return (-daspp * daesr).by(*UNIT)


@term("DAxREV", section="4.6.2.3.1", each=RESERVES)
def revenue_from_a_reserve(mcpcx: Price, pcxr: Hourly) -> Hourly:
    """−MCPC{x} × PC{x}R"""
    return -mcpcx * pcxr


@term("DAASREV", section="4.6.2.3.1")
def reserve_revenue(
    darurev: Hourly, dardrev: Hourly, darrrev: Hourly, dansrev: Hourly, daecrrev: Hourly
) -> Hourly:
    """DARUREV + DARDREV + DARRREV + DANSREV + DAECRREV"""
    return darurev + dardrev + darrrev + dansrev + daecrrev


@charge("DAMWAMT", section="4.6.2.3.1", stream=DAM, whole_run="DAESR")
def make_whole_payment(damgcost: Hourly, daerev: Hourly, daasrev: Hourly, daesr: Hourly) -> Hourly:
    """−max(0, DAMGCOST + Σ DAEREV + Σ DAASREV) × DAESR ÷ Σ DAESR, each Σ over the hours of the run"""
    award = daesr.by(*UNIT)
    gap = (damgcost + over_runs(daerev + daasrev, award)).positive()
    return -gap.share(award, over_runs(award, award))


@term("DAE", section="4.6.2.3.2")
def energy_and_obligations_bought(daep: Hourly, rtobl: Hourly) -> Hourly:
    """Σ DAEP + Σ RTOBL"""
    return daep.by(PARTICIPANT) + rtobl.by(PARTICIPANT)


@charge("LADAMWAMT", section="4.6.2.3.2", stream=DAM, shared_by="DAE")
def make_whole_charge(damwamttot: Hourly) -> Hourly:
    """−DAMWAMTTOT"""
    return -damwamttot
