"""Lays out panels, their titles and a legend: in a figure of a given width, or in a given Axes."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine, PlaceHolderLayoutEngine
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox, BboxBase, offset_copy

from discern import _labels
from discern.plots import _text
from discern.plots._style import LARGE, MM, SMALL, EditableFigure

COLUMN = 85
PAGE = 180
MOST_PANELS = 24

_NARROWEST = 40
_PAD = 2.5
_HANDLE, _HANDLE_GAP, _COLUMN_GAP = 3.0, 0.5, 1.2  # In heights of the legend's type.


@dataclass
class Wording:
    """The text around the panels.

    Attributes:
        columns: For each panel, names for the places 0, 1, ... of its horizontal axis. Without
            them, that axis has numbers.
    """

    x: str = ""
    y: str = ""
    legend: Mapping[str, Artist] = field(default_factory=dict)
    columns: Sequence[Sequence[str]] = ()


class Sheet:
    """A panel for each combination of the columns `by`. Lengths are in points, but for `width`.

    Call `open`, draw into the panels, and call `finish`.

    Args:
        notes: For a line above the panels. Without that, as for a caller's own rows, no panel may
            be left out, and they are sorted.
    """

    def __init__(
        self,
        rows: pd.DataFrame,
        by: Sequence[str],
        ax: Axes | None,
        width: float | None,
        notes: Sequence[str] | None = None,
    ) -> None:
        by = by if len(rows) else []
        groups = rows.groupby(list(by), dropna=False, sort=notes is None) if by else [((), rows)]
        self.parts = [part for _, part in groups]
        self.titles = [_labels.title(part, by) for part in self.parts]
        self.notes = list(notes or [])
        _check(ax, width)
        most = 1 if ax is not None else len(self.parts) if notes is None else MOST_PANELS
        if len(self.parts) > most:
            if notes is None:
                raise ValueError(f"by={list(by)} makes {len(self.parts)} panels, and ax is one.")
            varying = [name for name in by if rows[name].nunique(dropna=False) > 1]
            keys = " or ".join("class_name" if name == "class" else name for name in varying)
            self.notes.append(f"{most} of {len(self.parts)} panels: choose {keys} for others")
            del self.parts[most:], self.titles[most:]
        self._ax = ax
        self._bar: Axes | None = None
        self._foot = 0.0  # The room under the panels for that colour bar.
        if ax is None:
            self.width = MM * (width or (COLUMN if len(self.parts) == 1 else PAGE))
        else:
            self.width = _points(ax, _room(ax).width)

    def open(
        self, least: float = 32 * MM, gutter: float = 34, shared: bool = True
    ) -> list[tuple[Axes, pd.DataFrame]]:
        """The panels and their rows, as many abreast as can each be `least` wide.

        Args:
            gutter: The width of a vertical axis's labels.
            shared: Whether all panels have one vertical axis, which the first of a line labels.
        """
        count, self._shared = len(self.parts), shared
        if self._ax is not None:
            self.figure, self.panels, self._across = _root(self._ax), [self._ax], 1
            _restyle(self._ax)
        else:
            least += 4 * _PAD
            fit = (self.width - gutter) // least if shared else self.width // (least + gutter)
            lines = -(-count // int(min(max(1, fit), 3 if count == 4 and least > 32 * MM else 4)))
            self._across = -(-count // lines)
            pad = _PAD / 72
            self._engine = ConstrainedLayoutEngine(w_pad=pad, h_pad=pad, wspace=0, hspace=0)
            self.figure = plt.figure(
                figsize=(self.width / 72, 4),
                dpi=150,
                FigureClass=EditableFigure,
                layout=self._engine,
            )
            self._grid = self.figure.add_gridspec(lines, self._across)
            grid = self._grid.subplots(squeeze=False, sharey=shared)
            for spare in grid.flat[count:]:
                spare.remove()
            self.panels = list(grid.flat[:count])
        gutters = gutter * (1 if shared else self._across)
        self.panel_width = (self.width - gutters) / self._across - 4 * _PAD
        return list(zip(self.panels, self.parts, strict=True))

    def colour_bar(self, colours: ScalarMappable, label: str) -> Colorbar:
        """Under the panels of a figure, or to the right of a given Axes."""
        if self._ax is None:
            label = _text.wrapped(label, self.width - 2 * _PAD)
            place = self._bar = self.figure.add_axes((0, 0, 1, 1))
            self._foot = _text.height_of(label) + 28
        else:
            label = _text.wrapped(label, max(size_of(self._ax)[1] - 30, 60))
            beside = offset_copy(self._ax.transAxes, self.figure, 5, units="points")
            place = self._ax.inset_axes((1, 0, 0.05, 1), transform=beside)
        way = "horizontal" if self._ax is None else "vertical"
        bar = self.figure.colorbar(colours, cax=place, orientation=way)
        bar.set_label(label, fontsize=SMALL)
        return bar

    def finish(
        self,
        wording: Wording,
        heights: Sequence[float] | None = None,
        square: bool = False,
        extra: float = 0,
    ) -> Figure:
        """Adds the text, and makes the figure as high as it must be.

        Args:
            heights: What each panel's contents need. Without them, it follows from the width.
            extra: What each needs besides.
        """
        note = _labels.capitalized("; ".join(self.notes))
        if self._ax is not None:
            self._finish_in_ax(self._ax, wording, note, (heights[0] if heights else 30) + extra / 2)
        else:
            usual = (
                self.panel_width if square else np.clip(0.72 * self.panel_width, 30 * MM, 60 * MM)
            )
            own = heights or [usual] * len(self.panels)
            self._finish_figure(wording, note, [height + extra for height in own])
        # Names stay as they are, but what the caller writes later may hold a formula.
        for text in (text for panel in self.panels for text in panel.findobj(Text)):
            text.set_parse_math("$" not in text.get_text())
        return self.figure

    def _finish_figure(self, wording: Wording, note: str, heights: Sequence[float]) -> None:
        columns = wording.columns or [()] * len(self.panels)
        lines = [max(heights[i : i + self._across]) for i in range(0, len(heights), self._across)]
        self._grid.set_height_ratios(lines)
        if note:
            self.figure.suptitle(_text.wrapped(note, self.width - 2 * _PAD), fontsize=SMALL)
        if wording.legend:
            _legend(self.figure, wording.legend, self.width - 2 * _PAD, loc="outside lower center")
        for place, panel in enumerate(self.panels):
            if place % self._across == 0 or not self._shared:
                panel.set_ylabel(_text.wrapped(wording.y, lines[place // self._across] + 5, LARGE))
            if columns[place]:
                _text.name_columns(panel, columns[place], self.panel_width)
        # Too high at first, so that the layout cannot run out of room.
        height = sum(lines) + 300 * len(lines) + 40 * len(wording.legend)
        self._resize(height)
        for place, panel in enumerate(self.panels):
            lowest = place + self._across >= len(self.panels) or not self._shared
            _label(panel, self.titles[place], wording.x if lowest else "", columns[place])
        _lay_out(self.figure)
        drawn = sum(panel.get_position(True).height for panel in self.panels[:: self._across])
        self._resize(height * (1 - drawn) + sum(lines))

    def _resize(self, height: float) -> None:
        self.figure.set_figheight(height / 72)
        self._engine.set(rect=(0, self._foot / height, 1, 1 - self._foot / height))
        if self._bar:
            half = min(0.35, 55 / self.width)
            self._bar.set_position((0.5 - half, (self._foot - 10) / height, 2 * half, 6 / height))
            self._bar.set_in_layout(True)
        _lay_out(self.figure)

    def _finish_in_ax(self, ax: Axes, wording: Wording, note: str, needed: float) -> None:
        legend = None
        if wording.legend:
            room = min(self.width - 6 * _PAD, size_of(ax)[0] + 24)
            legend = _legend(ax, wording.legend, room, loc="upper right", bbox_to_anchor=(1, 0))
        title = "\n".join(filter(None, [self.titles[0], note])) or ax.get_title()
        # Text takes room from the panel, which in turn changes how the text must be broken.
        for _ in range(3):
            ax.set_ylabel(_text.wrapped(wording.y, max(size_of(ax)[1] + 12, 50), LARGE))
            _label(ax, title, wording.x, wording.columns[0] if wording.columns else ())
            if legend and (labels := ax.xaxis.get_tightbbox()):
                drop = _points(ax, labels.y0 - ax.get_window_extent().y0)
                under = offset_copy(ax.transAxes, self.figure, 0, drop, "points")
                legend.set_bbox_to_anchor((1, 0), under)
            if not _lay_out(self.figure):
                _shrink(ax)
        if size_of(ax)[1] < 0.78 * needed:
            more = (needed - size_of(ax)[1]) / MM
            warnings.warn(
                f"ax is too low for this figure. Make it {more:.0f} mm higher, choose fewer "
                "rows, or give width in place of ax.",
                stacklevel=2,
            )


def _check(ax: Axes | None, width: float | None) -> None:
    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax must be one Matplotlib Axes, not a {type(ax).__name__}.")
    if ax is not None and width is not None:
        raise ValueError("Give ax or width, not both: an Axes has its width already.")
    if width is not None and not _NARROWEST <= width <= 2000:
        raise ValueError(
            f"width is in millimetres, from {_NARROWEST} to 2000, and not {width}. A journal's "
            f"column has about {COLUMN}. To choose on a grid axis of this name, write "
            f"grid={{'width': {width}}}."
        )


def _label(panel: Axes, title: str, x: str, columns: Sequence[str]) -> None:
    room = size_of(panel)[0]
    panel.set_title(_text.wrapped(title, room, LARGE), fontsize=LARGE, pad=4)
    panel.set_xlabel(_text.wrapped(x, room, LARGE))
    if columns:
        _text.name_columns(panel, columns, room)
    elif x or panel.has_data():
        _text.space_ticks(panel, room)


def _legend(
    owner: Figure | Axes, entries: Mapping[str, Artist], room: float, **place: object
) -> Legend:
    """A legend with as many columns as fit."""
    handle = (_HANDLE + _HANDLE_GAP) * SMALL
    names = [_text.wrapped(name, room - handle) for name in entries]
    widths = np.array([_text.width_of(name) + handle + _COLUMN_GAP * SMALL for name in names])
    columns = len(names)
    while columns > 1 and sum(map(max, np.array_split(widths, columns))) > room:
        columns -= 1
    legend: Legend = owner.legend(  # type: ignore[call-overload]
        list(entries.values()),
        # Before version 3.10, Matplotlib leaves out an entry whose name begins with _.
        [" "] * len(names),
        ncols=-(-len(names) // -(-len(names) // columns)),
        frameon=False,
        handlelength=_HANDLE,
        handletextpad=_HANDLE_GAP,
        columnspacing=_COLUMN_GAP,
        labelspacing=0.3,
        borderpad=0,
        borderaxespad=0.4,
        **place,
    )
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set_text(name)
    return legend


def size_of(panel: Axes) -> tuple[float, float]:
    box = panel.get_window_extent()
    return _points(panel, box.width), _points(panel, box.height)


def _points(panel: Axes, pixels: float) -> float:
    return float(pixels * 72 / _root(panel).dpi)


def _root(panel: Axes) -> Figure:
    figure = panel.figure.figure
    assert isinstance(figure, Figure)
    return figure


def _lay_out(figure: Figure) -> bool:
    """Runs the figure's automatic layout, and says whether it has one."""
    engine = figure.get_layout_engine()
    if engine is None or isinstance(engine, PlaceHolderLayoutEngine):
        return False
    engine.execute(figure)
    return True


def _restyle(ax: Axes) -> None:
    """Gives the caller's Axes the type that it would have had in this style."""
    ax.tick_params(labelsize=SMALL)
    ax.spines[["top", "right"]].set_visible(False)
    for text in ax.title, ax.xaxis.label, ax.yaxis.label:
        text.set(fontsize=LARGE, parse_math=False, usetex=False)


def _room(ax: Axes) -> BboxBase:
    """The pixels that an Axes and its text may take: up to an edge, or halfway to a neighbour."""
    spec, whole = ax.get_subplotspec(), ax.figure.bbox
    if spec is None:
        return whole
    bottoms, tops, lefts, rights = spec.get_gridspec().get_grid_positions(_root(ax))
    xs = [0, *(rights[:-1] + lefts[1:]) / 2, 1]
    ys = [1, *(bottoms[:-1] + tops[1:]) / 2, 0]
    columns, lines = spec.colspan, spec.rowspan
    cell = Bbox.from_extents(xs[columns.start], ys[lines.stop], xs[columns.stop], ys[lines.start])
    return cell.transformed(ax.figure.transSubfigure)


def _shrink(ax: Axes) -> None:
    """Without an automatic layout, takes the room for the text from this Axes alone."""
    room, box, used = _room(ax).padded(-2), ax.get_window_extent(), ax.get_tightbbox()
    assert used is not None
    low = box.min + np.maximum(0, np.subtract(room.min, used.min))
    high = box.max - np.maximum(0, np.subtract(used.max, room.max))
    if (high > low).all():
        ax.set_position(Bbox([low, high]).transformed(ax.figure.transSubfigure.inverted()))
        ax.set_in_layout(True)
