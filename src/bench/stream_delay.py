"""The delay of a stream through Python, and the engine's memory over hours of signal.

Run it on a quiet machine; it takes about a minute. The delay is that of the call of `push` that
brings an epoch's last sample, for 32 channels at 250 Hz. The figures go into docs/performance.md.
"""

import json
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

import discern
from discern import _requests

RATE, CHANNELS, STRIDE = 250, 32, 50
PREDICTIONS, WARM_UP, HOURS = 1000, 50, 3
PIPELINES = {
    "linear": [{"bin-means": 20}, "shrinkage-lda"],
    "transfer-erp": [{"bin-means": 20}, "transfer-erp"],
    "riemann": ["xdawn-covariances", "tangent-space", "shrinkage-lda"],
}
random = np.random.default_rng(0)


def fit(folder: Path) -> dict[str, discern.Model]:
    for subject in 1, 2, 3:
        code = np.zeros(400 * STRIDE)
        code[STRIDE:-RATE:STRIDE] = 1
        code[STRIDE : -RATE : 4 * STRIDE] = 2
        signal = random.normal(size=(len(code), CHANNELS))
        signal += np.convolve(code == 2, np.hanning(150))[: len(code), None] / 4
        np.savez(folder / f"{subject}.npz", signal=signal, code=code)
    data = {"files": "{subject}.npz", "signal": "signal", "events": "code", "sample-rate": RATE}
    study = {
        "data": data | {"filter": {"band": [0.5, 16], "causal": True}, "epoch": [0, 0.8]},
        "protocol": {"type": "k-fold", "sources": "others"},
        "pipelines": PIPELINES,
    }
    (folder / "study.yaml").write_text(json.dumps(study))
    for name in PIPELINES:
        words = ["--pipeline", name, "--subject", "1", "--out", str(folder / name)]
        _requests.execute(["fit", str(folder / "study.yaml"), *words])
    return {name: discern.load(folder / name) for name in PIPELINES}


def delays(model: discern.Model, size: int) -> list[float]:
    """In milliseconds."""
    stream = model.stream(every=STRIDE / RATE)
    found: list[float] = []
    while len(found) < WARM_UP + PREDICTIONS:
        chunk = random.normal(size=(CHANNELS, size))
        start = time.perf_counter()
        if stream.push(chunk):
            found.append(1e3 * (time.perf_counter() - start))
    return found


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        models = fit(Path(folder))
    print("pipeline      chunk   first  median    99 % (ms)")
    for name, model in models.items():
        for size in 1, 25:
            found = delays(model, size)
            median, high = np.percentile(found[WARM_UP:], [50, 99])
            print(f"{name:13} {size:5} {found[0]:7.2f} {median:7.2f} {high:7.2f}", flush=True)
    engine = psutil.Process(_requests.call("echo", values=np.zeros(1))["pid"])
    stream, chunk = models["linear"].stream(every=1), random.normal(size=(CHANNELS, 10 * RATE))
    for hour in range(1, HOURS + 1):
        for _ in range(360):
            stream.push(chunk)
        sizes = [process.memory_info().rss >> 20 for process in (engine, psutil.Process())]
        print(f"after {hour} h: engine {sizes[0]} MB, Python {sizes[1]} MB", flush=True)


if __name__ == "__main__":
    main()
