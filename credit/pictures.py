"""A chart as a picture file. Pages draw the same lines with Chart.js. Floats only place things."""

import io
import textwrap
from datetime import date
from pathlib import Path
from typing import Any

from settlements.kernel.errors import UserError

Chart = dict[str, Any]  # title, days, lines (each a label and values), and perhaps each day's calls
FORMATS = ("svg", "png", "pdf")
FEW_DAYS, MOST_CALLS_NAMED = 15, 10
_COLOURS = ("#dc2626", "#2563eb", "#16a34a")


def format_of(file: Path | str) -> str:
    if (format := Path(file).suffix.lower().removeprefix(".")) not in FORMATS:
        raise UserError(f"A picture's file name ends in .svg, .png or .pdf; {file} does not.")
    return format


def draw(chart: Chart, format: str) -> bytes:
    from matplotlib import rcParams  # slow to import
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
    from matplotlib.figure import Figure

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "gridsettle", "text.parse_math": False})
    figure, days = Figure(figsize=(9, 4.4), layout="constrained"), chart["days"]
    axes, few = figure.subplots(), len(days) < FEW_DAYS
    places = list(range(len(days))) if few else days
    for line, colour in zip(chart["lines"], _COLOURS, strict=False):
        style = {"linewidth": 2, "marker": "o", "markersize": 4} if few else {"linewidth": 1.3}
        axes.plot(places, [*map(float, line["values"])], color=colour, label=line["label"], **style)
    for place, call in zip(places, chart.get("calls", ()), strict=False):
        if call:
            axes.axvline(place, color=_COLOURS[0], alpha=0.1, linewidth=min(40, 380 / len(days)))
        if call and len(days) <= MOST_CALLS_NAMED:
            label, at = f"Call ${call:,.0f}", axes.get_xaxis_transform()
            axes.text(place, 0.09, label, color=_COLOURS[0], fontsize=8, transform=at, ha="center")
    if few:
        axes.set_xticks(places, [_label(day) for day in days])
        axes.set_xlim(-0.6, len(days) - 0.4)
    else:
        axes.xaxis.set_major_locator(locator := AutoDateLocator())
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    axes.axhline(0, color="black", linewidth=0.5)
    axes.set_title(textwrap.fill(chart["title"], 100), loc="left", fontsize=10)
    axes.yaxis.set_major_formatter(lambda value, _: f"{'−' if value < 0 else ''}${abs(value):,.0f}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.3)
    figure.legend(frameon=False, loc="outside lower center", ncols=len(chart["lines"]))
    undated = {"Date": None} if format == "svg" else None  # so that the same chart gives the same file
    figure.savefig(picture := io.BytesIO(), format=format, dpi=120, metadata=undated)
    return picture.getvalue()


def _label(day: date) -> str:
    return f"{day:%a}\n{day.day} {day:%b}"
