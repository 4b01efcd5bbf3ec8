"""The lowest and highest prices of each category of resource (Protocols 7.9.1.3), in $/MWh."""

from decimal import Decimal
from typing import NamedTuple

RMR, OTHER = "rmr", "other"


class Category(NamedTuple):
    label: str
    minimum: str
    maximum: str
    burns_gas: bool = False  # its two figures are then multiples of the fuel index price


CATEGORIES = {
    "nuclear": Category("Nuclear", "-20", "15"),
    "hydro": Category("Hydro", "-20", "10"),
    "coal": Category("Coal or lignite", "0", "18"),
    "combined_cycle_large": Category("Combined cycle over 90 MW", "5", "9", True),
    "combined_cycle_small": Category("Combined cycle up to 90 MW", "6", "10", True),
    "gas_steam_supercritical": Category("Gas steam, supercritical", "6.5", "10.5", True),
    "gas_steam_reheat": Category("Gas steam, reheat", "7.5", "11.5", True),
    "gas_steam_non_reheat": Category("Gas steam, non-reheat or no air preheater", "10.5", "14.5", True),
    "simple_cycle_large": Category("Simple cycle over 90 MW", "10", "14", True),
    "simple_cycle_small": Category("Simple cycle up to 90 MW", "11", "15", True),
    "diesel": Category("Diesel", "12", "16", True),
    "wind": Category("Wind", "-35", "0"),
    "solar": Category("Solar", "-10", "0"),
    RMR: Category("Reliability must-run", "0", "0"),  # its contract gives both
    "storage": Category("Storage", "-20", "100"),
    OTHER: Category("Other", "-20", "100"),
}


def resource_prices(category: str, fuel_index: Decimal) -> tuple[Decimal, Decimal]:
    found = CATEGORIES[category]
    factor = fuel_index if found.burns_gas else 1
    return Decimal(found.minimum) * factor, Decimal(found.maximum) * factor
