"""A forecast's lines, and their picture as SVG. Floats here only place things on a page."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from html import escape
from typing import Any

from settlements.kernel.money import dollars, total

WIDTH, LEFT, RIGHT, PLOT = 900, 80, 860, 260
STROKES = ('stroke="#dc2626"', 'stroke="#2563eb"', 'stroke="#16a34a" stroke-dasharray="6 4"')
MOST_LABELS = 10


def lines(days: Sequence[Any]) -> dict[str, Any]:
    """In the shape of the console's charts. Several Counter-Parties are added up."""
    by_date: dict[date, list[Any]] = defaultdict(list)
    for day in days:
        by_date[day.date].append(day)

    def summed(field: str) -> list[Decimal]:
        return [total(getattr(day, field) for day in own) for own in by_date.values()]

    found = {"Exposure (TPE)": summed("tpe"), "Collateral": summed("collateral")}
    if all(day.base_tpe is not None for day in days):
        found["TPE in the base case"] = summed("base_tpe")
    elif summed("required") != summed("tpe"):
        found["Required collateral"] = summed("required")
    return {
        "days": list(by_date),
        "lines": [{"label": label, "values": values} for label, values in found.items()],
        "calls": summed("call"),
    }


def svg(days: Sequence[Any], title: str) -> bytes:
    chart, heading = lines(days), textwrap.wrap(title, 108)
    dates, top = chart["days"], 40 + 20 * len(heading)
    ticks = _ticks([float(value) for line in chart["lines"] for value in line["values"]])
    bottom, step = top + PLOT, (RIGHT - LEFT) / max(1, len(dates))

    def x(place: int) -> float:
        return round(LEFT + step * (place + 0.5), 1)

    def y(value: Decimal | float) -> float:
        return round(bottom - PLOT * (float(value) - ticks[0]) / (ticks[-1] - ticks[0]), 1)

    parts = [_text(24, 30 + 20 * n, line, "start", 'font-size="15"') for n, line in enumerate(heading)]
    for tick in ticks:
        parts.append(f'<path d="M{LEFT} {y(tick)}H{RIGHT}" stroke="#e5e7eb"/>')
        parts.append(_text(LEFT - 8, y(tick) + 4, _short(tick), "end"))
    for place, (day, call) in enumerate(zip(dates, chart["calls"], strict=True)):
        if call:
            band = f'x="{x(place) - step * 0.45:.1f}" y="{top}" width="{step * 0.9:.1f}" height="{PLOT}"'
            tip = f"<title>Call of {dollars(call)} on {day}</title>"
            parts.append(f'<rect {band} fill="#dc2626" opacity="0.08">{tip}</rect>')
        if call and len(dates) <= MOST_LABELS:
            parts.append(_text(x(place), bottom - 10, f"Call ${call:,.0f}", "middle", 'fill="#b91c1c"'))
        if place % math.ceil(len(dates) / MOST_LABELS) == 0:
            parts.append(_text(x(place), bottom + 20, f"{day:%a} {day.day} {day:%b}", "middle"))
    for number, (line, stroke) in enumerate(zip(chart["lines"], STROKES, strict=False)):
        spots = [(x(place), y(value)) for place, value in enumerate(line["values"])]
        points = " ".join(f"{across},{down}" for across, down in spots)
        parts.append(f'<polyline points="{points}" fill="none" stroke-width="2.5" {stroke}/>')
        parts += [f'<circle cx="{a}" cy="{d}" r="2.5" fill="#fff" {stroke}/>' for a, d in spots]
        parts.append(f'<path d="M{LEFT + 200 * number} {bottom + 46}h24" stroke-width="2.5" {stroke}/>')
        parts.append(_text(LEFT + 200 * number + 30, bottom + 50, line["label"], "start"))
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 70}" role="img" '
        f'font-family="sans-serif" font-size="12" fill="#1f2937"><title>{escape(title)}</title>'
    )
    return "\n".join([opening, '<rect width="100%" height="100%" fill="#fff"/>', *parts, "</svg>\n"]).encode()


def _ticks(values: Sequence[float]) -> list[float]:
    low, high = min([0, *values]), max([1, *values])
    size = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(size * n for n in (1, 2, 5, 10) if (high - low) / (size * n) <= 6)
    return [step * n for n in range(math.floor(low / step), math.floor(high / step) + 2)]


def _short(amount: float) -> str:
    size, letter = next(
        (one for one in ((1e9, "B"), (1e6, "M"), (1e3, "K")) if abs(amount) >= one[0]), (1, "")
    )
    return f"{'−' * (amount < 0)}${abs(amount) / size:g}{letter}"


def _text(x: float, y: float, text: str, anchor: str, style: str = "") -> str:
    return f'<text x="{x}" y="{y:g}" text-anchor="{anchor}" {style}>{escape(text)}</text>'
