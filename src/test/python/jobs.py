"""The iLDA and Wadsworth jobs by the benchmark's peers. Give the Wadsworth folder as argument."""

import sys
from pathlib import Path

from reference import save

sys.path.insert(0, str(Path(__file__).parents[2] / "bench"))
import ilda_peers  # noqa: E402
import p300_peer  # noqa: E402

cells = []
for variables, size in (2, 25), (10, 100), (100, 25), (100, 100), (25, 1000):
    accuracy = ilda_peers.block("numpy", variables, size, 0, 4000)[:, :, 0]
    arms = [
        {"pipeline": name, "mean": values.mean(), "error": values.std() / values.size**0.5}
        for name, values in zip(ilda_peers.PIPELINES, accuracy.T, strict=True)
    ]
    cells.append({"variables": variables, "size": size, "arms": arms})
save("ilda", {"cells": cells})

x, y = p300_peer.read(Path(sys.argv[1]))
rows = list(range(len(y)))
sizes = [200, 400, 800, 1200, 1600]
aucs = {
    m: [p300_peer.evaluate(x, y, rows[:n], rows[n:], m) for n in sizes] for m in p300_peer.METHODS
}
save("wadsworth", aucs)
