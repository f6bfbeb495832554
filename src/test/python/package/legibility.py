"""Finds what makes a figure unfit for print: text that is small, cut off or under other text."""

import itertools
from unittest import mock

from matplotlib.text import Text
from matplotlib.transforms import Bbox


def drawn_texts(figure):
    """Each text that the renderer is really given, with its box in pixels."""
    found = {}
    draw = Text.draw

    def spy(text, renderer):
        if text.get_visible() and text.get_text().strip():
            found[id(text)] = (text, text.get_window_extent(renderer))
        return draw(text, renderer)

    with mock.patch.object(Text, "draw", spy):
        figure.draw_without_rendering()
    return list(found.values())


def words(figure):
    """All its text, without the line breaks that make it fit."""
    return [" ".join(text.get_text().split()) for text, _ in drawn_texts(figure)]


def faults(figure):
    texts = drawn_texts(figure)
    point = figure.dpi / 72
    found = []
    for text, box in texts:
        if text.get_fontsize() < 7:
            found.append(f"{text.get_text()!r} has {text.get_fontsize()} points")
        if (box.min < -0.3 * point).any() or (box.max > figure.bbox.max + 0.3 * point).any():
            found.append(f"{text.get_text()!r} is cut off")
        for panel in figure.axes:
            inside = text in panel.findobj(Text)
            if not inside and _overlap(box, panel.get_window_extent(), point):
                found.append(f"{text.get_text()!r} lies on another panel")
    for (a, box_a), (b, box_b) in itertools.combinations(texts, 2):
        if _overlap(box_a, box_b, point):
            found.append(f"{a.get_text()!r} overlaps {b.get_text()!r}")
    for panel in figure.axes:
        if panel.get_window_extent().width < 40 * point:
            found.append("a panel is narrower than 14 mm")
    return found


def _overlap(a, b, point):
    shared = Bbox.intersection(a, b)
    return shared is not None and min(shared.width, shared.height) > 0.5 * point


def millimetres(figure):
    return figure.get_size_inches() * 25.4
