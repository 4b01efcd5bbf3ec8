from settlements.energy.models.determinants import Determinant, DeterminantBatch, DeterminantDay
from settlements.energy.models.runs import ComputedStatement, EnergyRun, ImportedLine, MeterCoverage

__all__ = [
    "ComputedStatement",
    "Determinant",
    "DeterminantBatch",
    "DeterminantDay",
    "EnergyRun",
    "ImportedLine",
    "MeterCoverage",
]
