"""A file's name and bytes, wherever they came from."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path

from settlements.files import limits
from settlements.files.problems import refusal


@dataclass(frozen=True)
class SourceFile:
    name: str
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        check_size(self.name, len(self.data))

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


AnyFile = SourceFile | str | PathLike[str]


def check_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise refusal(name, f"is over the limit of {limits.FILE_BYTES // limits.MIB:,} MiB; split it")


def load(file: AnyFile) -> SourceFile:
    if isinstance(file, SourceFile):
        return file
    path = Path(file)
    name = path.name.encode(errors="replace").decode()
    try:
        check_size(name, path.stat().st_size)
        with path.open("rb") as stream:
            # A pipe has no size to look at beforehand.
            return SourceFile(name, stream.read() if path.is_file() else stream.read(limits.FILE_BYTES + 1))
    except OSError as error:
        raise refusal(str(path.parent / name), f"cannot be read: {error.strerror}") from None


# The first release's name.
Source = SourceFile
