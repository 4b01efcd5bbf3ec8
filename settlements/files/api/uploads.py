"""Every import kind as an upload, and the log of imports."""

from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from settlements.access import approvals
from settlements.access.callers import caller_of
from settlements.access.models import Proposal
from settlements.billing.actions import Correctable, corrects
from settlements.billing.correcting import corrections_of
from settlements.files import services
from settlements.files.api.options import inputs_for, source_of
from settlements.files.importing import ImportKind, kinds
from settlements.files.models import ImportFile, ImportLog
from settlements.kernel.errors import UserError
from settlements.web import fields
from settlements.web.actions import Action, Queued
from settlements.web.answers import download
from settlements.web.declare import (
    ANALYSTS,
    STAFF,
    ActionCall,
    Mine,
    Resource,
    StaffOnly,
    list_action,
    row_action,
)

UNSEALED_KINDS = [name for name, kind in kinds().items() if not kind.sealed]


def roles_for(kind: ImportKind) -> frozenset[str]:
    return kind.roles


def can_be_confirmed(log: ImportLog) -> bool:
    passed = bool(log.dry_run and log.job_id and log.status == ImportLog.Status.DONE)
    return passed and not ((kept := log.imported_as()) and not _is_undone(kept))


def _is_undone(log: ImportLog) -> bool:
    return any(one.status == "made" for one in corrections_of(log))


class Imports(Correctable):
    """Each attempt to import files, and how it ended. A sealed upload is seen only by whoever made it."""

    model = ImportLog
    visible = StaffOnly(Q(kind__in=UNSEALED_KINDS)) | Mine("requested_by")
    columns = ("id", "kind", "market", "status", "dry_run", "summary", "requested_by", "created")
    extra = {"summary": fields.Text()}
    search = ("kind", "error")
    filters = ("kind",)
    detail_only = ("preview", "problems", "warnings", "approvals")
    hidden = ("act_keys", "made")
    inlines = ("files",)

    undo = corrects(
        "undo_import", "Undo", lambda log: log.pk, when=lambda log: log.can_be_undone and not _is_undone(log)
    )

    @row_action("Import these files", ANALYSTS, when=can_be_confirmed, locks=False)
    def confirm(self, call: ActionCall) -> Queued:
        """Imports the files of a dry run that passed, and this time keeps their rows."""
        if not call.caller.has(roles := roles_for(kinds()[call.row.kind])):
            raise PermissionDenied(f"This needs the role {' or '.join(sorted(roles))}.")
        log = services.confirm(call.row, call.user)
        return Queued(log.job, log)


def _add_upload(kind: ImportKind) -> None:
    def upload(self: Imports, call: ActionCall, file: list[Any], dry_run: bool, **options: Any) -> Queued:
        sources = [source_of(each) for each in file]
        log = services.submit_import(
            call.market, kind.name, sources, call.user, dry_run=dry_run, options=options
        )
        return Queued(log.job, log)

    upload.__doc__ = f"{kind.help}\n\nColumns: {'; or '.join(map(str, kind.layouts))}."
    inputs = {
        "file": fields.List(
            child=fields.Upload(), allow_empty=False, help_text="One or more, read in order."
        ),
        "dry_run": fields.Flag(default=False, help_text="Check and preview, and keep nothing."),
        **inputs_for(kind.options),
    }
    action: Action = list_action(f"Upload {kind.name}", roles_for(kind), inputs, locks=False, listed=False)(
        upload
    )
    action.__set_name__(Imports, kind.name.replace("-", "_"))
    setattr(Imports, f"upload_{action.name}", action)


for _kind in kinds().values():
    _add_upload(_kind)


class ImportFiles(Resource):
    model = ImportFile
    visible = StaffOnly(Q(log__kind__in=UNSEALED_KINDS)) | Mine("log__requested_by")
    columns = ("name", "log", "size", "sha256")
    search = ("name", "sha256")

    @row_action("Download", STAFF, reads=True, when=lambda file: file.log.job_id)
    def download(self, call: ActionCall) -> HttpResponse:
        """The file as it was uploaded."""
        if call.row.content is None:
            raise UserError(f"{call.row} was imported from the shell, so it was not kept.")
        return download(bytes(call.row.content), call.row.name, "application/octet-stream")


def _refuse(proposal: Proposal) -> None:
    reason = f"Its proposal was {proposal.status} by {proposal.decided_by}. {proposal.note}".strip()
    services.refuse(ImportLog.objects.get(pk=proposal.request["import"]), reason)


@approvals.performs("import", on_drop=_refuse)
def _approve(proposal: Proposal, approver: User) -> None:
    services.approve(ImportLog.objects.get(pk=proposal.request["import"]), approver)


class ImportKindSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    help = serializers.CharField()
    layouts = serializers.ListField(child=serializers.CharField(), help_text="Optional columns in brackets.")


@extend_schema(
    "import_kinds",
    summary="List the kinds that the user may upload",
    tags=["imports"],
    responses=ImportKindSerializer(many=True),
)
@api_view(["GET"])
def import_kinds(request: Request) -> Response:
    allowed = [kind for kind in kinds().values() if caller_of(request).has(roles_for(kind))]
    return Response(ImportKindSerializer(allowed, many=True).data)


urlpatterns = [path("import-kinds/", import_kinds, name="import-kinds")]
