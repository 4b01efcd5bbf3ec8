from settlements.energy.api import determinants, runs  # noqa: F401 (importing it declares them)
