from settlements.energy.reports import determinants  # noqa: F401 (importing it declares them)
