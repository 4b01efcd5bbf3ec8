"""What stored text may hold, whichever way it comes in."""

import re


def one_line(text: str) -> str:
    """Line breaks and tabs become a space. Any other control character is a ValueError."""
    text = re.sub(r"\s+", lambda gap: " " if re.search(r"[\r\n\t]", gap[0]) else gap[0], text)
    if re.search(r"[\x00-\x1f\x7f-\x9f]", text):
        raise ValueError("holds a control character")
    return text
