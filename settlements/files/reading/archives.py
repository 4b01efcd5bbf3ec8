"""Zip and gzip files, opened in memory and within the limits."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath

from settlements.files import limits
from settlements.files.problems import refusal
from settlements.files.sources import SourceFile, check_size

ZIP, GZIP = (b"PK\x03\x04", b"PK\x05\x06"), b"\x1f\x8b"
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, NotImplementedError, ValueError)

_NOT_TABLES = {".pdf", ".doc", ".docx", ".md", ".html", ".htm", ".xsd", ".png", ".jpg"}


def open_zip(source: SourceFile) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
    except DAMAGE:
        raise refusal(source.name, "is a damaged or incomplete zip file or workbook") from None
    members = archive.infolist()
    if len(members) > limits.ARCHIVE_MEMBERS:
        raise refusal(source.name, f"holds more than the limit of {limits.ARCHIVE_MEMBERS:,} files")
    _check_unzipped(source.name, sum(member.file_size for member in members))
    if any(member.flag_bits & 1 for member in members):
        raise refusal(source.name, "is protected by a password; unzip it first")
    return archive


def read_member(source: SourceFile, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    check_size(f"{source.name}/{member.filename}", member.file_size)
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)  # never more than it declared
    except DAMAGE:
        raise refusal(source.name, f"is damaged: {member.filename} cannot be unzipped") from None


def unpack(source: SourceFile, warn: Callable[[str], None]) -> Iterator[SourceFile]:
    """The files in `source`, in the order of their names; or `source` itself if it is no archive."""
    size = count = 0

    def walk(outer: SourceFile, depth: int) -> Iterator[SourceFile]:
        nonlocal size, count
        if (members := _members(outer, warn)) is None:
            yield outer
            return
        if depth == limits.ARCHIVE_DEPTH:
            raise refusal(outer.name, f"is an archive inside more than {limits.ARCHIVE_DEPTH - 1} others")
        for member in members:
            size, count = size + len(member.data), count + 1
            _check_unzipped(source.name, size)
            if count > limits.ARCHIVE_MEMBERS:
                raise refusal(source.name, f"holds more than the limit of {limits.ARCHIVE_MEMBERS:,} files")
            yield from walk(member, depth + 1)

    return walk(source, 0)


def _members(source: SourceFile, warn: Callable[[str], None]) -> Iterator[SourceFile] | None:
    if source.data.startswith(GZIP):
        return iter([_gunzip(source)])
    if not source.data.startswith(ZIP):
        return None
    archive = open_zip(source)
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        return None  # an office document
    tables = []
    for member in sorted(archive.infolist(), key=lambda member: member.filename):
        path = PurePosixPath(member.filename)
        if member.is_dir() or "__MACOSX" in path.parts or path.name.startswith((".", "~$", "Thumbs.db")):
            continue
        if path.suffix.lower() in _NOT_TABLES or path.stem.lower() == "readme":
            warn(f"{source.name}: left out {member.filename}, which is not a table")
        else:
            tables.append(member)
    # ERCOT gives a table as both CSV and XML. The XML goes straight after its twin, to be compared with it.
    texts = {twin_key(m.filename, ".csv"): m.filename for m in tables if twin_key(m.filename, ".csv")}
    tables.sort(key=lambda m: (texts.get(twin_key(m.filename, ".xml"), m.filename), _is_xml(m.filename)))
    if not tables:
        raise refusal(source.name, "is a zip file with no table in it")
    return (SourceFile(f"{source.name}/{m.filename}", read_member(source, archive, m)) for m in tables)


def twin_key(name: str, suffix: str) -> str:
    """The name without its folder, case and suffix; empty if it has another suffix."""
    path = PurePosixPath(name.lower())
    return path.stem if path.suffix == suffix else ""


def _is_xml(name: str) -> bool:
    return bool(twin_key(name, ".xml"))


def _gunzip(source: SourceFile) -> SourceFile:
    unzipped = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(source.data)) as stream:
            while chunk := stream.read(limits.MIB):
                check_size(source.name, unzipped.tell() + len(chunk))
                unzipped.write(chunk)
    except DAMAGE:
        raise refusal(source.name, "is a damaged or incomplete gzip file") from None
    return SourceFile(source.name.removesuffix(".gz"), unzipped.getvalue())


def _check_unzipped(name: str, size: int) -> None:
    if size > limits.UNZIPPED_BYTES:
        raise refusal(name, f"unzips to more than the limit of {limits.UNZIPPED_BYTES // limits.MIB:,} MiB")
