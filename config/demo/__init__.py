"""Two seeded, made-up markets, closed by the real pipeline."""

from random import Random

from config.demo.cast import LAST_DAY, SEED


def build() -> None:
    # The day plan loads this package, and must not load numpy with it.
    from config.demo.ercot import build_ercot
    from config.demo.pjm import build_pjm

    build_ercot()
    build_pjm(Random(SEED), LAST_DAY)
