from settlements.energy.reports import determinants, runs  # noqa: F401 (importing it declares them)
