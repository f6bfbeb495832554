"""Makes text fit, by breaking lines and spacing ticks. No name is shortened or set smaller."""

import functools
import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.textpath import text_to_path
from matplotlib.ticker import AutoLocator, FixedLocator, MaxNLocator

from discern.plots._style import LINE_SPACING, SMALL

# On a screen, letters are fitted to its pixels, which can widen them.
_SLACK = 1.06
_TICK_GAP = 3
# Ever smaller pieces: clauses, words or whole brackets, words, parts up to punctuation, letters.
_PIECES = [
    r".+?(?:[:;,] |$)",
    r"\([^)]*\)\S*\s*|\S+\s*",
    r"\S+\s*",
    r"[^-_/+,]*[-_/+,]|[^-_/+,]+",
    ".",
]


def width_of(text: str, size: float = SMALL) -> float:
    font = FontProperties(size=size)
    return _SLACK * max(_measured(line, font, findfont(font)) for line in text.split("\n"))


@functools.lru_cache(maxsize=4096)
def _measured(line: str, font: FontProperties, file: str) -> float:
    """The font's file is part of the key, since a family such as sans-serif can be redefined."""
    return float(text_to_path.get_text_width_height_descent(line, font, False)[0])


def height_of(text: str, size: float = SMALL) -> float:
    return (text.count("\n") + 1) * size * LINE_SPACING


def wrapped(text: str, room: float, size: float = SMALL) -> str:
    """Breaks a text into lines that fit the room, within a word only where it must."""

    def pieces(part: str, patterns: Sequence[str]) -> list[str]:
        if not patterns or width_of(part.rstrip(), size) <= room:
            return [part]
        return [p for piece in re.findall(patterns[0], part) for p in pieces(piece, patterns[1:])]

    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines.append("")
        for piece in pieces(paragraph, _PIECES):
            if lines[-1] and width_of((lines[-1] + piece).rstrip(), size) > room:
                lines.append("")
            lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)


def space_ticks(panel: Axes, room: float) -> None:
    """Keeps the labels of a horizontal axis of this length apart."""
    axis = panel.xaxis
    locator = axis.get_major_locator()
    if isinstance(locator, AutoLocator):
        for bins in range(7, 0, -1):
            axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10], min_n_ticks=min(bins, 2)))
            if all(_fitting(panel, room, 2 * _TICK_GAP)[1]):
                return
    ticks, fits = _fitting(panel, room, _TICK_GAP)
    if not all(fits):
        axis.set_major_locator(FixedLocator([t for t, ok in zip(ticks, fits, strict=True) if ok]))
        axis.set_minor_locator(FixedLocator(ticks))


def _fitting(panel: Axes, room: float, gap: float) -> tuple[list[float], list[bool]]:
    """The ticks in view, and whether each has room for its label. The two ends come first."""
    low, high = panel.get_xlim()
    ticks = [float(tick) for tick in panel.get_xticks() if low <= tick <= high]
    labels = panel.xaxis.get_major_formatter().format_ticks(ticks) if ticks else []
    start, end, *places = panel.xaxis.get_transform().transform(np.array([low, high, *ticks]))
    centres = [room * (place - start) / (end - start) for place in places]
    widths = [width_of(label) for label in labels]
    kept: list[int] = []
    for i in sorted(range(len(ticks)), key=lambda i: 0 < i < len(ticks) - 1):
        if all(abs(centres[i] - centres[k]) >= (widths[i] + widths[k]) / 2 + gap for k in kept):
            kept.append(i)
    return ticks, [i in kept for i in range(len(ticks))]


def name_columns(panel: Axes, names: Sequence[str], room: float) -> None:
    """Labels the places 0, 1, ... of a horizontal axis, on end if the names are too wide."""
    pitch = room / len(names) - _TICK_GAP
    words = [word for name in names for word in name.split()]
    if all(width_of(word) <= pitch for word in words):
        panel.set_xticks(range(len(names)), [wrapped(name, pitch) for name in names], rotation=0)
        return
    length = 60.0
    while any(height_of(wrapped(name, length)) > max(pitch, height_of("")) for name in names):
        length *= 1.2
        if length > max(map(width_of, names)):
            break
    labels = [wrapped(name, length) for name in names]
    name_places(panel.xaxis, labels, room, rotation=90, multialignment="right")


def name_places(axis: Axis, labels: Sequence[str], room: float, **style: Any) -> int:
    """Stacks labels along an axis, and gives their step: 2 if only every second one has room."""
    high = max(map(height_of, labels)) - 1
    step = math.ceil(high * len(labels) / max(room, high))
    axis.set_ticks(range(0, len(labels), step), labels[::step], parse_math=False, **style)
    axis.set_ticks(range(len(labels)) if step > 1 else [], minor=True)
    return step
