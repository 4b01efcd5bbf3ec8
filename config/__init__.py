"""The settings, the day plan and the wiring, with the runtime, the control room and the demo."""

import os

from settlements import compat  # noqa: F401  (serves the import paths of earlier releases)

# No work here gains from BLAS threads, and idle ones spin against the other workers. Set before numpy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
