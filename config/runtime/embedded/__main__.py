"""Run on behalf of a command that was killed: stop its server unless another command is using it."""

import sys
from pathlib import Path

from config.runtime.embedded import KINDS

name, home = sys.argv[1:]
KINDS[name](Path(home)).stop_if_unused()
