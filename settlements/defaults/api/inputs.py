from typing import Any

from settlements.web.declare import fields


def reference_field() -> Any:
    return fields.Text(
        max_length=64, help_text="Your own reference. Sending it again with the same content changes nothing."
    )
