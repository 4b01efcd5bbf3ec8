"""Energy imbalance, DC ties, self-schedules and PTP obligations in real time."""

from settlements.energy.rules.catalog import POINT, RTM, SINK, SITE
from settlements.energy.rules.exact import Hourly, Interval
from settlements.energy.rules.formulas import charge, term
from settlements.energy.rules.inputs import PARTICIPANT, Inputs, Price

PLACE = (PARTICIPANT, POINT)


@term("SSSR", section="6.6.3.1")
def self_scheduled_from(ssq: Interval) -> Interval:
    """Σ SSQ whose source is the point"""
    return ssq.by(*PLACE)


@term("SSSK", section="6.6.3.1", point_is=SINK)
def self_scheduled_to(ssq: Interval) -> Interval:
    """Σ SSQ whose sink is the point"""
    return ssq.by(PARTICIPANT, SINK).renamed(sink=POINT)


@term("S", section="6.6.3.1")
def scheduled_energy(
    sssk: Interval, daep: Hourly, rtqqep: Interval, sssr: Interval, daes: Hourly, rtqqes: Interval
) -> Interval:
    """(SSSK + DAEP + RTQQEP − SSSR − DAES − RTQQES) ÷ 4"""
    return (sssk - sssr + rtqqep - rtqqes + (daep - daes)) / 4


@term("NMRTETOT", section="6.6.3.1")
def net_metered_energy(meb: Interval, mebc: Interval) -> Interval:
    """max(0, Σ buses (MEB + MEBC))"""
    return (meb + mebc).by(SITE).positive()


@term("NMSAMTTOT", section="6.6.3.1")
def net_metered_value(rtrmpr: Price, meb: Interval, mebc: Interval, nmrtetot: Interval) -> Interval:
    """Σ buses RTRMPR × (MEB + MEBC), if NMRTETOT > 0"""
    return (rtrmpr * ((meb + mebc) * nmrtetot.is_positive())).by(SITE)


@term("GSSPLITTOT", section="6.6.3.1")
def telemetered_at_the_site(gssplitsca: Interval) -> Interval:
    """Σ resources max(0, GSSPLITSCA)"""
    return gssplitsca.positive().by(SITE)


@term("RESREV", section="6.6.3.1")
def resource_revenue(
    nmsamttot: Interval, gssplitsca: Interval, gssplittot: Interval, inputs: Inputs
) -> Interval:
    """NMSAMTTOT × max(0, GSSPLITSCA) ÷ GSSPLITTOT"""
    unpaid = nmsamttot - nmsamttot * gssplittot.is_positive()
    inputs.warn("Metered energy is not paid for, as no resource has a positive GSSPLITSCA at", unpaid, SITE)
    return nmsamttot.share(gssplitsca.positive(), gssplittot)


@term("RTMGREV", section="6.6.3.1")
def revenue_at_a_single_meter(rtrmpr: Price, rtmg: Interval) -> Interval:
    """RTRMPR × RTMG"""
    return rtrmpr * rtmg


@term("WSLAMTTOT", section="6.6.3.1")
def wholesale_storage_load(rtrmpresr: Price, mebl: Interval) -> Interval:
    """RTRMPRESR × MEBL"""
    return rtrmpresr * mebl


@term("ESRNWSLAMTTOT", section="6.6.3.1")
def other_storage_load(rtrmpresr: Price, mebr: Interval) -> Interval:
    """RTRMPRESR × MEBR"""
    return rtrmpresr * mebr


@charge("RTEIAMT", section="6.6.3.1 to 6.6.3.3", stream=RTM)
def energy_imbalance(
    resrev: Interval,
    rtmgrev: Interval,
    wslamttot: Interval,
    esrnwslamttot: Interval,
    rtspp: Price,
    s: Interval,
    rtsppew: Price,
    rtmgsogz: Interval,
    rtaml: Interval,
    rtamlesrnw: Interval,
) -> Interval:
    """−(Σ RESREV + Σ RTMGREV + Σ WSLAMTTOT + Σ ESRNWSLAMTTOT + RTSPP × S
    + RTSPPEW × (RTMGSOGZ − RTAML + RTAMLESRNW))

    A node, a zone and a hub each have only their own determinants, so one formula serves all three.
    """
    storage = wslamttot.by(*PLACE) + esrnwslamttot.by(*PLACE)
    at_the_zone = rtsppew * (rtmgsogz + rtamlesrnw - rtaml)
    return -(storage + at_the_zone + resrev.by(*PLACE) + rtmgrev.by(*PLACE) + rtspp * s)


@charge("RTDCIMPAMT", section="6.6.3.4", stream=RTM)
def import_over_a_tie(rtspp: Price, rtdcimp: Interval) -> Interval:
    """−RTSPP × RTDCIMP ÷ 4"""
    return -rtspp * rtdcimp / 4


@charge("RTCCAMT", section="6.6.4", stream=RTM)
def congestion_on_self_schedules(rtspp: Price, ssq: Interval) -> Interval:
    """(RTSPP at the sink − RTSPP at the source) × SSQ ÷ 4"""
    return rtspp.spread(ssq) * ssq / 4


@charge("RTOBLAMT", section="7.9.2.1", stream=RTM)
def obligations_settled(rtspp: Price, rtobl: Hourly) -> Hourly:
    """−Σ intervals (RTSPP at the sink − RTSPP at the source) ÷ 4 × RTOBL"""
    return -rtspp.hourly_mean().spread(rtobl) * rtobl


@charge("RTOBLLOAMT", section="7.9.2.1", stream=RTM)
def linked_obligations_settled(rtspp: Price, rtobllo: Hourly) -> Hourly:
    """−max(0, Σ intervals (RTSPP at the sink − RTSPP at the source) ÷ 4) × RTOBLLO"""
    return -rtspp.hourly_mean().spread(rtobllo).positive() * rtobllo
