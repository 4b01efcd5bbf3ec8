"""The web layer's answer to the port of notices."""

from functools import cache


def api_path(label: str, pk: int | None) -> str | None:
    path = _list_paths().get(label)
    return f"{path}{pk}/" if path and pk is not None else None


@cache
def _list_paths() -> dict[str, str]:
    from settlements.web.resources import resources  # every process loads this module, and few need the API

    return {model._meta.label_lower: f"/api/v1/{each.path}/" for model, each in resources().items()}
