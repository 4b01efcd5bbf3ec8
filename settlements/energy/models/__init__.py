from settlements.energy.models.determinants import Determinant, DeterminantBatch, DeterminantDay

__all__ = ["Determinant", "DeterminantBatch", "DeterminantDay"]
