"""Draws values at the electrodes as a map of the head, seen from above with the nose up."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import Arc, Circle
from numpy.typing import NDArray

from discern.plots._lines import number

FEWEST = 3
# The map is blank farther than this from every electrode. The head has the radius 1.
_REACH = 0.45
_HATCH = "//////"
_LEVELS = 11  # Odd, so that one of them lies around 0.
# Without its darkest ends, on which a hatch would not show.
_COLOURS = ListedColormap(colormaps["RdBu_r"](np.linspace(0.1, 0.9, _LEVELS)))


def colours(limit: float) -> ScalarMappable:
    return ScalarMappable(Normalize(-limit, limit), _COLOURS)


def draw_map(panel: Axes, values: "pd.Series[float]", places: pd.DataFrame, limit: float) -> None:
    """Red and blue are alike in grey, so the negative parts are hatched.

    Args:
        values: By channel. Those that have no place are not drawn.
        places: The columns `x` and `y`, by channel.
    """
    known = places.join(values.rename("value"), how="inner").dropna()
    electrodes = known[["x", "y"]].to_numpy(float)
    radius = max(1.0, np.hypot(*electrodes.T).max(initial=0) + 0.05)
    if len(known):
        side = np.linspace(-radius, radius, 81)
        points = np.stack(np.meshgrid(side, side), axis=-1)
        distances = np.linalg.norm(points[:, :, None] - electrodes, axis=-1)
        field = _between(electrodes, known["value"].to_numpy(float), distances)
        field = np.ma.masked_where(distances.min(axis=-1) > _REACH, field.clip(-limit, limit))
        levels = np.linspace(-limit, limit, _LEVELS + 1)
        hatches = [_HATCH if level < 0 else "" for level in levels[1:]]
        before = set(panel.collections)
        panel.contourf(side, side, field, levels, cmap=_COLOURS, hatches=hatches)
        for layer in set(panel.collections) - before:
            layer.set_clip_path(Circle((0, 0), radius, transform=panel.transData))
    ink: dict[str, Any] = {"color": "black", "linewidth": 0.6}
    panel.add_patch(Circle((0, 0), 1, fill=False, **ink))
    panel.plot([-0.14, 0, 0.14], [0.99, 1.14, 0.99], **ink)
    for x, turn in (1, 0), (-1, 180):
        panel.add_patch(Arc((x, 0), 0.16, 0.36, angle=turn, theta1=-95, theta2=95, **ink))
    panel.plot(*electrodes.T, "ko", markersize=1.8 if len(known) < 33 else 1, markeredgewidth=0)
    edge = max(1.16, radius + 0.02)
    panel.set(xlim=(-edge, edge), ylim=(-edge, edge), aspect="equal", xticks=[], yticks=[])
    panel.set(frame_on=False, anchor="N")


def _between(
    electrodes: NDArray[np.float64], values: NDArray[np.float64], distances: NDArray[np.float64]
) -> NDArray[np.float64]:
    """A smooth surface through the values, from the distance of each point to each electrode.

    It is a sum of cones and a constant, which levels off beyond the electrodes.
    """
    count = len(values)
    system = np.ones((count + 1, count + 1))
    system[:count, :count] = np.linalg.norm(electrodes[:, None] - electrodes, axis=-1)
    system[count, count] = 0
    weights = np.linalg.lstsq(system, np.append(values, 0), rcond=None)[0]
    field: NDArray[np.float64] = distances @ weights[:count] + weights[count]
    return field


def mark_bar(bar: Colorbar, limit: float) -> None:
    """Numbers a colour bar's ends, and hatches it as the maps are."""
    bar.set_ticks([-limit, 0, limit], labels=[number(-limit), "0", number(limit)])
    span = bar.ax.axhspan if bar.orientation == "vertical" else bar.ax.axvspan
    span(-limit, -limit / _LEVELS, facecolor="none", hatch=_HATCH, linewidth=0)
