from settlements.energy.reports import determinants, moving, runs  # noqa: F401 (importing it declares them)
