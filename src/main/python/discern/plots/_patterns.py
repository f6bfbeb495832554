"""What a rule relies on: its pattern over time, over the scalp, or channel by channel."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from discern import _labels
from discern._selection import Selection, Source, listed, unknown
from discern.plots import _rows, _scalp
from discern.plots._lines import number
from discern.plots._sheet import Sheet, Wording
from discern.plots._style import COLOURS, GREY, MM, SMALL, Look, looks, styled

_SHOWS = ["both", "course", "maps", "channels"]
_UNITS = {
    "signal": "{} per SD of score",
    "power": "power per SD of score",
    "log-power": "log power per SD of score",
}
_OTHER = Look("#b4b4b4", dashes="-")
_MOST_NAMED = 4
_MOST_SUBJECTS = 3  # More of their time courses would not fit a page.
_MOST_ABOVE = 4  # Maps that fit above a time course.
_MAPS = 0.4  # The share of a panel's height that they take.


@styled
def patterns(
    results: Source,
    *,
    show: str | None = None,
    times: float | Sequence[float] | None = None,
    class_name: str | list[str] | None = None,
    average: bool | None = None,
    ax: Axes | None = None,
    width: float | None = None,
    **chosen: Any,
) -> Figure:
    """The patterns of `patterns: true`, by default the leader's.

    Of several data sets, the default is the first, and of the windows of `over-time` the best.
    Choose `kind="csp"` or `"xdawn"` for those steps' components. `channel`, `band` and `component`
    can be chosen too. A title says where a pattern lies mostly at the eyes or the temples.

    Args:
        show: The `course` over time, scalp `maps`, `both`, or a row for each of the `channels`.
            Default: as much as the data's times and channel names allow.
        times: Those of the maps, in seconds. Default: up to three at which the pattern peaks.
        class_name: Whose pattern, if there are more than two classes.
        average: Whether to draw the mean over subjects, or a panel for each. Default: the mean of
            more than three, unless subjects are chosen. Components have no mean.
    """
    if show is not None and show not in _SHOWS:
        raise unknown("show", show, _SHOWS)
    selection = Selection(results, chosen)
    selection.choose(selection.column("class"), class_name)
    times = None if times is None else list(np.atleast_1d(times))
    drawing = _Drawing(selection, times, average)
    timed, mapped = drawing.x is not None, len(drawing.places) >= _scalp.FEWEST
    if show in ("both", "maps") and not mapped:
        raise ValueError(f"A scalp map needs {_scalp.FEWEST} channels with standard names.")
    if (show in ("both", "course") or times is not None) and not timed:
        raise ValueError(f"A pattern of the kind {drawing.kind} has no course over time here.")
    if show is None and timed:
        show = "course" if not mapped else "maps" if len(times or []) > _MOST_ABOVE else "both"
    show = show or ("maps" if mapped else "channels")
    if show in ("both", "maps") and drawing.unplaced:
        selection.notes.append(f"not on the maps: {listed(drawing.unplaced)}")
    if show == "maps":
        return drawing.maps(ax, width)
    if show == "channels":
        return drawing.channels(ax, width)
    return drawing.courses(ax, width, with_maps=show == "both")


def _chosen_patterns(selection: Selection, fits: pd.DataFrame) -> pd.DataFrame:
    """By default the rule's own, of the leader, in the first data set: others have other scales."""
    datasets = selection.results.datasets
    if len(datasets) > 1 and "dataset" not in selection.chosen:
        selection.choose("dataset", datasets[0])
        selection.notes.append(f"data set {datasets[0]} (1 of {len(datasets)})")
    selection.choose_best_time()
    fits = selection.narrowed(fits, lenient=True)
    if (fits["status"] != "ok").all():
        raise ValueError(f"There is no pattern, because the fit failed: {fits['message'].iloc[0]}")
    rows = selection.rows("patterns")
    kind, component = selection.column("kind"), selection.column("component")
    if kind not in selection.chosen and component not in selection.chosen:
        rows = rows[rows[component].isna()]
    rows = selection.of_leader(rows)
    failed = fits[(fits["status"] != "ok") & fits["pipeline"].isin(rows["pipeline"])]
    if len(failed):
        selection.notes.append(f"a fit failed for subject {listed(failed['subject'].unique())}")
    return rows


class _Drawing:
    """The chosen patterns, which are all of one kind."""

    def __init__(
        self, selection: Selection, times: Sequence[float] | None, average: bool | None
    ) -> None:
        self.selection, self.times = selection, times
        column = selection.column
        self.channel, self.value = column("channel"), column("pattern")
        self.fits = selection.stored("pattern_fits", "patterns: true")
        self.rows = rows = _chosen_patterns(selection, self.fits)
        kinds = list(rows[column("kind")].unique())
        if len(kinds) > 1:
            raise ValueError(f"Patterns of the kinds {listed(kinds)} have other units; choose one.")
        self.kind: str = kinds[0]
        self.label = f"Pattern ({_UNITS.get(self.kind, '{} per SD of component')})".format(
            self._unit()
        )
        many = "subject" not in selection.chosen and rows["subject"].nunique() > _MOST_SUBJECTS
        self.averaged = list(rows["subject"].unique())
        if average or (average is None and many):
            self.rows = rows = self._mean(insist=bool(average))
        along = [c for c in (column("time"), column("sample")) if rows[c].notna().all()]
        self.x = along[0] if along else None
        also = [column(name) for name in ("class", "band", "component")]
        self.by = selection.settings(rows, "subject", "pipeline", *also)
        if "pipeline" not in self.by and "pipeline" not in selection.chosen:
            selection.notes.insert(0, f"pipeline {rows['pipeline'].iloc[0]}")
        if self.kind in _UNITS and (positive := self._positive_class()):
            selection.notes.append(f"positive means larger in {positive}")
        self.places = pd.DataFrame(columns=["x", "y"])
        if selection.has("channel_positions"):
            stored = selection.results.table("channel_positions").set_index("channel")
            self.places = stored[stored.index.isin(rows[self.channel])]
        self.unplaced = [c for c in rows[self.channel].unique() if c not in self.places.index]

    def _unit(self) -> str:
        """That of the data, if every subject drawn has the same."""
        fits = self.fits[self.fits["subject"].isin(self.rows["subject"])]
        for axis in self.selection.results.axes:
            fits = fits[fits[axis].isin(self.rows[axis])]
        units = fits.loc[fits["status"] == "ok", self.selection.column("unit")]
        return "µV" if (units == "µV").all() else "data units"

    def _mean(self, insist: bool) -> pd.DataFrame:
        """The mean over subjects, which has no subject. Where there is none, the rows stay."""
        keys = [name for name in self.rows.columns if name not in ("subject", self.value)]
        values = self.rows.groupby(keys, dropna=False, sort=False)[self.value]
        if self.kind in _UNITS and (values.size() == len(self.averaged)).all():
            self.selection.notes.append(f"mean of {len(self.averaged)} subjects")
            return values.mean().reset_index().assign(subject=None)
        if insist:
            raise ValueError(
                "A mean needs the rule's own pattern, at the same channels and times in every "
                "subject. Choose subject or channel, or leave out average."
            )
        return self.rows

    def _positive_class(self) -> str:
        """The second of two classes. With more, each has a pattern of its own."""
        label = self.selection.column("class")
        if self.rows[label].notna().any():
            return "the pattern's own class"
        if not self.selection.has("epoch_counts"):
            return ""
        counts = self.selection.stored("epoch_counts").dropna(subset=label)
        for axis in self.selection.results.axes:
            counts = counts[counts[axis].isna() | counts[axis].isin(self.rows[axis])]
        names = counts[label].unique()
        return f"“{names[1]}”" if len(names) == 2 else "the second class"

    def _sheet(
        self, rows: pd.DataFrame, by: list[str], ax: Axes | None, width: float | None
    ) -> Sheet:
        sheet = Sheet(rows, by, ax, width, self.selection.notes)
        keys = [*self.selection.results.axes, "pipeline"]
        for place, part in enumerate(sheet.parts):
            subjects = part["subject"].dropna().unique().tolist() or self.averaged
            fits = self.fits[self.fits["subject"].isin(subjects)].merge(part[keys][:1])
            suspect = fits[self.selection.column("artefact_channels")]
            if self.kind in _UNITS and suspect.notna().any():
                where = f"{suspect.count()} of {len(fits)} subjects"
                where = where if len(subjects) > 1 else suspect.iloc[0]
                warning = f"mostly at eyes or temples ({where})"
                sheet.titles[place] = ": ".join(filter(None, [sheet.titles[place], warning]))
        return sheet

    def _moments(self, rows: pd.DataFrame, peaks: int = 3) -> list[float]:
        """The stored times nearest to those asked for, or else the pattern's highest peaks."""
        assert self.x is not None
        power = (rows[self.value] ** 2).groupby(rows[self.x]).mean()
        stored = power.index.to_numpy(float)
        if self.times is not None:
            step = np.diff(stored).max(initial=0)
            for time in self.times:
                if not stored[0] - step <= time <= stored[-1] + step:
                    raise ValueError(f"times must lie from {stored[0]:g} to {stored[-1]:g}: {time}")
            return sorted({stored[np.abs(stored - time).argmin()] for time in self.times})
        edged = np.pad(power.to_numpy(), 1)
        tops = power[(edged[1:-1] >= edged[:-2]) & (edged[1:-1] >= edged[2:])]
        found: list[float] = []
        for time in tops.sort_values(ascending=False).index:
            if all(abs(time - other) > (stored[-1] - stored[0]) / 10 for other in found):
                found.append(time)
        return sorted(found[:peaks])

    def _when(self, moment: float) -> str:
        in_seconds = self.x == self.selection.column("time")
        return f"{number(round(1000 * moment))} ms" if in_seconds else f"sample {moment:g}"

    def _at_moments(self, ax: Axes | None, width: float | None) -> Sheet:
        """A sheet with a panel for each set of values at the channels."""
        if self.x is None:
            return self._sheet(self.rows, self.by, ax, width)
        x = self.x
        groups = (
            self.rows.groupby(self.by, sort=False, dropna=False) if self.by else [((), self.rows)]
        )
        rows = pd.concat(part[part[x].isin(self._moments(part))] for _, part in groups)
        rows = rows.assign(**{_labels.MOMENT: rows[x].map(self._when)})
        return self._sheet(rows, [*self.by, _labels.MOMENT], ax, width)

    def maps(self, ax: Axes | None, width: float | None) -> Figure:
        sheet = self._at_moments(ax, width)
        limit = _limit(pd.concat(sheet.parts), self)
        for panel, part in sheet.open(least=24 * MM, gutter=0):
            _scalp.draw_map(panel, part.set_index(self.channel)[self.value], self.places, limit)
        height = min(sheet.panel_width, 36 * MM)
        bar = sheet.colour_bar(_scalp.colours(limit), self.label)
        _scalp.mark_bar(bar, limit)
        return sheet.finish(Wording(), [height] * len(sheet.panels))

    def channels(self, ax: Axes | None, width: float | None) -> Figure:
        sheet = self._at_moments(ax, width)
        names = [list(part[self.channel]) for part in sheet.parts]
        opened, heights = _rows.open_rows(sheet, names)
        for panel, part in opened:
            panel.axvline(0, color=GREY, linewidth=0.6)
            panel.barh(range(len(part)), part[self.value], height=0.7, color=COLOURS[0])
        _rows.share_range(sheet.panels, 0)
        return sheet.finish(Wording(self.label, "Channel"), heights)

    def courses(self, ax: Axes | None, width: float | None, with_maps: bool) -> Figure:
        """The strongest channels are named, and the others are grey."""
        assert self.x is not None
        if with_maps and len(self.times or []) > _MOST_ABOVE:
            raise ValueError(f"{_MOST_ABOVE} maps fit above a course. For more, give show='maps'.")
        sheet = self._sheet(self.rows, self.by, ax, width)
        peaks = 3 if sheet.width > 70 * MM else 2
        moments = [self._moments(part, peaks) if with_maps else [] for part in sheet.parts]
        shown = pd.concat(sheet.parts)
        power = (shown[self.value] ** 2).groupby(shown[self.channel], sort=False).mean()
        every = self.channel in self.selection.chosen or len(power) <= _MOST_NAMED + 1
        named = looks(power.index if every else power.nlargest(_MOST_NAMED).index)
        opened = sheet.open(least=55 * MM if with_maps else 35 * MM, gutter=44, shared=False)
        for (panel, part), own in zip(opened, moments, strict=True):
            self._draw_course(panel, part, named)
            if own:
                self._draw_above(panel, part, own)
        legend: dict[str, Artist] = {name: look.handle() for name, look in named.items()}
        if not every:
            legend["other channels"] = _OTHER.handle()
        in_seconds = self.x == self.selection.column("time")
        label = "Time from the event (s)" if in_seconds else "Sample of the epoch"
        sheet.finish(Wording(label, self.label, legend), extra=46 if with_maps else 0)
        for panel in sheet.panels if with_maps else []:
            panel.yaxis.label.set_y(0.42)
        return sheet.figure

    def _draw_course(self, panel: Axes, rows: pd.DataFrame, named: dict[Any, Look]) -> None:
        panel.axhline(0, color=GREY, linewidth=0.5)
        for name, own in rows.groupby(self.channel, sort=False):
            x, y = own[self.x].to_numpy(float), own[self.value].to_numpy(float)
            step = max(1, len(x) // 5)
            start = step * list(named).index(name) // len(named) if name in named else 0
            layer: dict[str, Any] = {"zorder": 3} if name in named else {"linewidth": 0.5}
            look = named.get(name, _OTHER).options()
            panel.plot(x, y, markevery=(start, step), label=str(name), **look, **layer)
        panel.margins(x=0.01)

    def _draw_above(self, panel: Axes, rows: pd.DataFrame, moments: list[float]) -> None:
        """Maps in the upper part of a panel, which its course leaves free."""
        low, high = panel.get_ylim()
        ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
        panel.set_yticks([tick for tick in ticks if low <= tick <= high])
        panel.set_ylim(low, low + (high - low) / (1 - _MAPS))
        panel.spines["left"].set_bounds(low, high)
        mapped = rows[rows[self.x].isin(moments)]
        limit, wide = _limit(mapped, self), 0.82 / max(len(moments), 2)
        for place, moment in enumerate(moments):
            head = panel.inset_axes((place * wide, 1.02 - _MAPS, wide, _MAPS - 0.1))
            at_moment = mapped[mapped[self.x] == moment].set_index(self.channel)[self.value]
            _scalp.draw_map(head, at_moment, self.places, limit)
            head.set_title(self._when(moment), fontsize=SMALL, pad=1.5)
            panel.plot(
                [moment] * 2,
                [low, high],
                zorder=1,
                **replace(_OTHER, colour=GREY, dashes=":").options(),
            )
        beside = (len(moments) * wide + 0.02, 1.05 - _MAPS, 0.025, _MAPS - 0.14)
        bar = panel.figure.colorbar(_scalp.colours(limit), cax=panel.inset_axes(beside))
        _scalp.mark_bar(bar, limit)


def _limit(rows: pd.DataFrame, drawing: _Drawing) -> float:
    """The end of the colour scale: the largest value on the maps, rounded up to two digits."""
    largest = rows[drawing.value][rows[drawing.channel].isin(drawing.places.index)].abs().max()
    if not largest > 0:
        return 1.0
    unit = 10 ** (np.floor(np.log10(largest)) - 1)
    return float(np.ceil(largest / unit) * unit)
