"""Type sizes, and the looks that tell series apart in colour and in grey. Lengths are in points."""

import functools
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, ParamSpec, TypeVar

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

MM = 72 / 25.4
SMALL = 7
LARGE = 8
LINE_SPACING = 1.25
GREY = "#555555"

# Okabe and Ito's colours, which colour-blind readers tell apart. The three lists have lengths
# without a common factor, so that a combination returns only after hundreds of series.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
MARKERS = "osD^vPX<>*xd+"
DASHES = ["-", (0, (4, 1.5)), (0, (5, 1.2, 1, 1.2)), (0, (2, 1)), (0, (7, 1.2, 1, 1.2, 1, 1.2))]

_EDITABLE: dict[Any, Any] = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}

STYLE: dict[Any, Any] = {
    **_EDITABLE,
    "font.size": SMALL,
    "axes.labelsize": LARGE,
    "axes.titlesize": LARGE,
    "xtick.labelsize": SMALL,
    "ytick.labelsize": SMALL,
    "legend.fontsize": SMALL,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "lines.linewidth": 1.0,
    "hatch.color": "black",
    "hatch.linewidth": 0.4,
}

# Names come from users, so a pair of dollar signs in one is no formula.
_VERBATIM: dict[Any, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
}

_P = ParamSpec("_P")
_T = TypeVar("_T")


def styled(draw: Callable[_P, _T]) -> Callable[_P, _T]:
    """Draws in this style, and leaves Matplotlib's settings as they were.

    A figure of its own takes only the font from those settings. The rest may be a theme that the
    caller never chose: importing MOABB sets one, with longer ticks and invisible hatches.
    """

    @functools.wraps(draw)
    def in_style(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        # This loads the backend. Loaded within the context, that of Jupyter would lose its settings
        # at the end of it, and show no later figure.
        plt.draw_if_interactive()  # type: ignore[no-untyped-call]
        font = {key: value for key, value in plt.rcParams.items() if key.startswith("font.")}
        has_ax = any(isinstance(given, Axes) for given in (*args, *kwargs.values()))
        with plt.style.context(font | STYLE | _VERBATIM, after_reset=not has_ax):
            return draw(*args, **kwargs)

    return in_style


class EditableFigure(Figure):
    """Saves its text as text. Matplotlib decides that when it saves, not when it draws."""

    def savefig(self, fname: Any, **options: Any) -> None:
        # PdfPages embeds the fonts when it is closed, by the settings that hold then.
        pdf = sys.modules.get("matplotlib.backends.backend_pdf")
        with plt.rc_context({} if pdf and isinstance(fname, pdf.PdfPages) else _EDITABLE):
            super().savefig(fname, **options)


@dataclass(frozen=True)
class Look:
    colour: str
    marker: str = ""
    dashes: Any = "none"
    filled: bool = True

    @property
    def size(self) -> float:
        """The marker's size, so that all cover about the same area."""
        return {"s": 3.2, "D": 3.0, "*": 5.5, "+": 5.0, "o": 3.6}.get(self.marker, 4.0)

    @property
    def fill(self) -> str:
        return self.colour if self.filled else "white"

    @property
    def edge(self) -> float:
        return 1.2 if self.marker in ("x", "+") else 0.7

    def options(self) -> dict[str, Any]:
        """The keywords that give a line this look."""
        return {
            "color": self.colour,
            "linestyle": self.dashes,
            "marker": self.marker,
            "markersize": self.size,
            "markerfacecolor": self.fill,
            "markeredgewidth": self.edge,
        }

    def handle(self) -> Line2D:
        return Line2D([], [], **self.options())


CHANCE = Look(GREY, dashes=":")


def looks(names: Iterable[Any]) -> dict[Any, Look]:
    """A look for each name. Given all of a study's pipelines, each keeps its own in any figure."""
    return {
        name: Look(
            COLOURS[place % len(COLOURS)],
            MARKERS[place % len(MARKERS)],
            DASHES[place % len(DASHES)],
            filled=place % 2 == 0,
        )
        for place, name in enumerate(names)
    }
