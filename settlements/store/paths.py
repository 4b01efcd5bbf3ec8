"""How a model's rows lead, by foreign keys, to the row that they belong to."""

from collections import deque
from functools import cache

from django.apps import apps
from django.db import models

Model = type[models.Model]


def path_to(root: Model, model: Model, *, shared: bool = False) -> str:
    """The shortest lookup from `model` to `root` over required foreign keys, or "" if there is none.

    With `shared`, the key to `root` itself may be nullable.
    """
    if model is root:
        return "pk"
    paths: dict[Model, list[str]] = {model: []}
    queue = deque([model])
    while queue:
        child = queue.popleft()
        for field in child._meta.concrete_fields:
            parent = field.related_model
            if parent is root and (shared or not field.null):
                return "__".join([*paths[child], field.name])
            if isinstance(parent, type) and not field.null and parent not in paths:
                paths[parent] = [*paths[child], field.name]
                queue.append(parent)
    return ""


@cache
def paths_to(root: Model) -> dict[Model, str]:
    """Each model whose rows can belong to a row of `root`, with the lookup that leads there."""
    stored = [m for m in apps.get_models(include_auto_created=True) if m._meta.managed and not m._meta.proxy]
    paths = {model: path_to(root, model, shared=True) for model in stored}
    return {model: path for model, path in paths.items() if path}
