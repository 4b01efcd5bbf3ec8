from settlements.energy.imports import determinants  # noqa: F401 (importing it declares them)
