"""The options of imports and reports as inputs. The files app reads their values as it reads cells."""

from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from settlements.files import columns, limits
from settlements.files.problems import refusal
from settlements.files.sources import SourceFile
from settlements.web import fields


def inputs_for(options: Sequence[columns.Column]) -> dict[str, Any]:
    return {option.name: _input(option) for option in options}


def _input(option: columns.Column) -> Any:
    common = {"required": option.required, "help_text": option.help or None}
    if isinstance(option, columns.File):  # never text, which would be taken for a path on the server
        return fields.Upload(**common)
    if isinstance(option, columns.Choice):
        return fields.Choice(option.spellings, **common)
    kinds = {columns.Date: fields.Date, columns.Month: fields.Month, columns.Flag: fields.Flag}
    return kinds.get(type(option), fields.Text)(**common)


def source_of(upload: UploadedFile) -> SourceFile:
    name = str(upload.name)
    if (upload.size or 0) > limits.UPLOAD_BYTES:
        raise refusal(
            name, f"is over the limit of {limits.UPLOAD_BYTES // limits.MIB} MiB for an upload; zip it"
        )
    return SourceFile(name, upload.read())
