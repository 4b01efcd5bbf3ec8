"""Every bill determinant that belongs to a participant: what it is indexed by, and what it may hold."""

from dataclasses import dataclass
from enum import Enum

DAM, RTM = "DAM", "RTM"
INDICES = POINT, SINK, RESOURCE, SITE, BUS = ("point", "sink", "resource", "site", "bus")
MW, MWH, DOLLARS, PRICE, FLAG = "MW", "MWh", "$", "$/MWh", "flag"
RESERVES = {
    "RU": "Reg-Up",
    "RD": "Reg-Down",
    "RR": "Responsive Reserve",
    "NS": "Non-Spin",
    "ECR": "Contingency Reserve",
}


class Sign(Enum):
    POSITIVE = "not negative"
    NEGATIVE = "not positive"
    EITHER = "either"


@dataclass(frozen=True)
class Definition:
    name: str
    meaning: str
    unit: str
    hourly: bool
    indices: tuple[str, ...] = ()  # each must be given
    optional: tuple[str, ...] = ()  # these may be given, and then tell rows apart
    ignored: tuple[str, ...] = ()  # these may be given, and are not kept
    sign: Sign = Sign.POSITIVE
    stream: str = RTM  # the first statement that reads it
    metered: bool = False  # a meter has a reading for every interval, so a gap is a fault

    @property
    def per_hour(self) -> int:
        return 1 if self.hourly else 4

    @property
    def is_amount(self) -> bool:
        """A charge type's amount, which is billed as it is given."""
        return self.name.endswith("AMT")


def _awarded(name: str, meaning: str, *indices: str, sign: Sign = Sign.POSITIVE) -> Definition:
    return Definition(name, meaning, MW, True, indices, sign=sign, stream=DAM)


def _of_resource(name: str, meaning: str, unit: str, sign: Sign = Sign.POSITIVE) -> Definition:
    return Definition(name, meaning, unit, True, (RESOURCE,), ignored=(POINT,), sign=sign, stream=DAM)


def _scheduled(name: str, meaning: str, *indices: str, optional: tuple[str, ...] = ()) -> Definition:
    return Definition(name, meaning, MW, False, (POINT, *indices), optional)


def _metered(
    name: str, meaning: str, *indices: str, optional: tuple[str, ...] = (), sign: Sign = Sign.POSITIVE
) -> Definition:
    return Definition(name, meaning, MWH, False, (POINT, *indices), optional, sign=sign, metered=True)


def _amount(name: str, meaning: str, hourly: bool = False, stream: str = RTM) -> Definition:
    return Definition(name, meaning, DOLLARS, hourly, (), (POINT, RESOURCE), sign=Sign.EITHER, stream=stream)


_DEFINITIONS = [
    _awarded("DAES", "Energy sold in the DAM", POINT),
    _awarded("DAEP", "Energy bought in the DAM", POINT),
    _awarded("RTOBL", "PTP obligations bought in the DAM", POINT, SINK),
    _awarded("RTOBLLO", "PTP obligations linked to an option", POINT, SINK),
    _awarded("OBLRACT", "Actual use of CRR obligations with refund", POINT, SINK),
    _awarded("OPTRACT", "Actual use of CRR options with refund", POINT, SINK),
    *(
        definition
        for x, service in RESERVES.items()
        for definition in (
            _awarded(f"PC{x}", f"{service} awarded to the QSE's resources"),
            _of_resource(f"PC{x}R", f"{service} awarded to one resource", MW),
            _awarded(f"DA{x}OAWD", f"{service} awarded with no resource"),
            _awarded(f"DA{x}O", f"{service} obligation"),
            _awarded(f"DASA{x}Q", f"{service} self-arranged", sign=Sign.EITHER),
        )
    ),
    _awarded("DAESR", "A committed resource's energy award", POINT, RESOURCE),
    _of_resource("DALSL", "Low sustained limit", MW),
    _of_resource("DASUO", "Startup offer", DOLLARS),
    _of_resource("DASUCAP", "Cap on the startup offer", DOLLARS),
    _of_resource("DAMEO", "Minimum-energy offer", PRICE, Sign.EITHER),
    _of_resource("DAMECAP", "Cap on the minimum-energy offer", PRICE, Sign.EITHER),
    _of_resource("DAAIEC", "Mean price of the offer curve above the low limit", PRICE, Sign.EITHER),
    _of_resource("SUFLAG", "1 if the start in this hour counts for make-whole", FLAG),
    _of_resource("DAMWENEFLAG", "1 if the hour's energy cost counts for make-whole", FLAG),
    _scheduled("RTQQES", "Energy sold in trades"),
    _scheduled("RTQQEP", "Energy bought in trades"),
    _scheduled("SSQ", "Self-schedule", SINK, optional=(RESOURCE,)),  # `resource` names the schedule
    _scheduled("RTDCIMP", "DC tie import"),
    _metered("RTAML", "Adjusted metered load", sign=Sign.EITHER),
    _metered("RTAMLESRNW", "The part of load that charges storage without wholesale treatment"),
    _metered("RTMGSOGZ", "Settlement-only generation priced at the zone"),
    _metered("RTMG", "Generation of a site with one meter and one resource", optional=(RESOURCE,)),
    _metered("MEB", "A site's meter reading, injection positive", SITE, BUS, sign=Sign.EITHER),
    _metered("MEBC", "The calculated reading upstream of a storage meter", SITE, BUS, sign=Sign.EITHER),
    _metered("MEBL", "Wholesale storage load", RESOURCE, optional=(BUS,), sign=Sign.NEGATIVE),
    _metered("MEBR", "Other storage charging", RESOURCE, optional=(BUS,), sign=Sign.NEGATIVE),
    _metered("GSSPLITSCA", "A resource's telemetered output", RESOURCE, SITE, sign=Sign.EITHER),
    _amount("BLTRAMT", "Block load transfer payment"),
    _amount("RTESOGAMT", "Settlement-only generation at nodal prices"),
    _amount("RUCMWAMT", "RUC make-whole payment", hourly=True),
    _amount("RUCCBAMT", "RUC clawback charge", hourly=True),
    _amount("RUCDCAMT", "RUC decommitment payment", hourly=True),
    _amount("RUCCSAMT", "RUC capacity-short charge"),
    _amount("LARUCAMT", "RUC make-whole uplift charge"),
    _amount("LARUCCBAMT", "RUC clawback payment"),
    _amount("LARUCDCAMT", "RUC decommitment charge"),
    _amount("BPDAMT", "Base point deviation charge"),
    _amount("LABPDAMT", "Base point deviation payment"),
    _amount("SPDAMT", "Set point deviation charge"),
    _amount("LASPDAMT", "Set point deviation payment"),
    _amount("EMREAMT", "Emergency energy payment"),
    _amount("LAEMREAMT", "Emergency energy charge"),
    _amount("VSSVARAMT", "Voltage support payment for reactive power"),
    _amount("VSSEAMT", "Voltage support payment for lost opportunity"),
    _amount("LAVSSAMT", "Voltage support charge"),
    _amount("BSSAMT", "Black start payment", hourly=True),
    _amount("LABSSAMT", "Black start charge", hourly=True),
    _amount("RMRSBAMT", "RMR standby payment", hourly=True),
    _amount("RMREAMT", "RMR energy payment", hourly=True),
    _amount("LARMRAMT", "RMR service charge", hourly=True),
    *(_amount(f"RT{x}IMBAMT", f"Real-time {service} imbalance") for x, service in RESERVES.items()),
    *(_amount(f"LART{x}AMT", f"Load's share of real-time {service}") for x, service in RESERVES.items()),
]
CATALOG = {definition.name: definition for definition in _DEFINITIONS}
CRR_USE = ("OBLRACT", "OPTRACT")  # a CRR account holder's, where all others are a QSE's
