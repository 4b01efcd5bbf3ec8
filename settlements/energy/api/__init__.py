from settlements.energy.api import determinants  # noqa: F401 (importing it declares them)
