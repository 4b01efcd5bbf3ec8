from settlements.files.services.loading import follow_up, run_import
from settlements.files.services.uploads import approve, confirm, refuse, submit_import
from settlements.files.sources import SourceFile

__all__ = ["Source", "SourceFile", "approve", "confirm", "follow_up", "refuse", "run_import", "submit_import"]


# The first release's name.
Source = SourceFile
