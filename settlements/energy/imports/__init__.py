from settlements.energy.imports import coverage, determinants  # noqa: F401 (importing it declares them)
