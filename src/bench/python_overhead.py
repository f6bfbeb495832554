"""What a fit in Python costs inside discern, against a plain joblib loop.

Run it with an interpreter that has the package's dependencies, joblib and psutil. Each fit adds a
byte to a file, and the clocks are read as that grows, which leaves out the time to start and end.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

sys.path.append(str(Path(__file__).resolve().parents[1] / "main" / "python"))
import discern  # noqa: E402

FIRST = 20
LAST = 100
STRETCHES = 4
LAB = """
import time
import numpy as np

tally = open("fits", "ab", buffering=0)

class Busy:
    def fit(self, X, y):
        tally.write(b".")
        end = time.thread_time() + 0.020
        self.w = (X[y == 1].mean(axis=0) - X[y == 0].mean(axis=0)).ravel()
        while time.thread_time() < end:
            sum(range(2000))

    def decision_function(self, X):
        return X.reshape(len(X), -1) @ self.w

    def predict(self, X):
        return (self.decision_function(X) > 0).astype(int)
"""
LOOP = """
import sys
import numpy as np
from joblib import Parallel, delayed
from lab import Busy

def accuracy(X, y, repetition):
    order = np.random.default_rng(repetition).permutation(len(y))
    train, test = order[:200], order[200:]
    model = Busy()
    model.fit(X[train], y[train])
    return np.mean(model.predict(X[test]) == y[test])

X, y = np.load("X.npy"), np.load("y.npy")
Parallel(int(sys.argv[2]))(delayed(accuracy)(X, y, r) for r in range(int(sys.argv[1])))
"""


def clocks(fits: int) -> tuple[float, float, float]:
    tree = psutil.Process().children(recursive=True)
    return fits, time.perf_counter(), sum(sum(member.cpu_times()[:4]) for member in tree)


def stretches(side: Callable[[int], None], fits: int) -> np.ndarray:
    """The milliseconds and the processor's milliseconds per fit, in each part of one run."""
    tally = Path("fits")
    tally.write_bytes(b"")
    marks = []
    with ThreadPoolExecutor() as pool:
        running = pool.submit(side, FIRST + fits + LAST)
        for goal in np.linspace(FIRST, FIRST + fits, STRETCHES + 1):
            while tally.stat().st_size < goal and not running.done():
                time.sleep(0.05)
            marks.append(clocks(tally.stat().st_size))
        running.result()
    steps = np.diff(marks, axis=0)
    return 1e3 * steps[:, 1:] / steps[:, :1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fits", type=int, default=8000)
    parser.add_argument("--cores", type=int, default=os.cpu_count())
    parser.add_argument("--channels", type=int, default=8)
    parser.add_argument("--samples", type=int, default=32)
    given = parser.parse_args()
    x = np.random.default_rng(1).normal(size=(250, given.channels, given.samples))
    y = np.arange(250) % 2

    def with_joblib(fits: int) -> None:
        command = [sys.executable, "-c", LOOP, str(fits), str(given.cores)]
        subprocess.run(command, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}, check=True)

    def with_discern(fits: int) -> None:
        protocol = {"type": "learning-curve", "order": "random", "train-sizes": [200]}
        study = {
            "protocol": {**protocol, "repetitions": fits},
            "pipelines": {"busy": {"python": "lab.py:Busy"}},
            "metrics": ["accuracy"],
        }
        with tempfile.TemporaryDirectory() as out:
            master = f"local[{given.cores}]"
            results = discern.run(study, out, data=(x, y), master=master, progress=False)
            assert results.record["rows"] == {"planned": fits, "finished": fits, "failed": 0}

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("lab.py").write_text(LAB)
        np.save("X.npy", x)
        np.save("y.npy", y)
        print(f"{given.fits} fits on 200 epochs of {x.shape[1:]}, {given.cores} cores")
        plain = stretches(with_joblib, given.fits // STRETCHES).mean(axis=0)
        print(f"joblib: {plain[0] * given.cores:.1f} ms per fit and core, CPU {plain[1]:.1f} ms")
        for part, own in enumerate(stretches(with_discern, given.fits), 1):
            wall, cpu = own / plain - 1
            print(
                f"discern, part {part}: {own[0] * given.cores:.1f} ms ({wall:+.0%}),"
                f" CPU {own[1]:.1f} ms ({cpu:+.0%})"
            )


if __name__ == "__main__":
    main()
