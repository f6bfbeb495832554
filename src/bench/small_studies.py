"""Times small studies in this checkout and in another revision, side by side.

Both are cloned afresh, so commit first. Maven's repository should already hold what they need, and
this Python needs the package's dependencies. It takes about five minutes.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STUDY = """
data: {files: rows.csv, label: y}
protocol: {type: k-fold, folds: 5}
pipelines: {lda: [lda]}
"""
# Prints the seconds of each call, each on 100 new rows.
CALLS = """
import sys, tempfile, time, numpy as np, discern
study = {"protocol": {"type": "k-fold", "folds": 5}, "pipelines": {"lda": ["lda"]}}
for seed in range(int(sys.argv[1])):
    y = np.arange(100) % 2
    x = np.random.default_rng(seed).normal(size=(100, 8)) + y[:, None]
    began = time.perf_counter()
    discern.run(study, tempfile.mkdtemp(dir="."), data=(x, y), progress=False)
    print(time.perf_counter() - began)
"""
REQUESTS = """
import time, numpy as np, discern._requests as requests
seconds = []
for _ in range(5000):
    began = time.perf_counter()
    requests.call("echo", values=np.zeros((32, 10)))
    seconds.append(time.perf_counter() - began)
print("%.2f ms, and %.2f ms at the 99th percentile" % tuple(np.percentile(seconds, [50, 99]) * 1e3))
"""


class Side:
    """A fresh clone of one revision, and the package as its wheel would install it."""

    def __init__(self, revision: str, folder: Path) -> None:
        self.clone = folder / "clone"
        self.work = folder / "work"
        self.work.mkdir(parents=True)
        self.variables = os.environ | {"PYTHONPATH": str(folder), "XDG_CACHE_HOME": str(folder)}
        self.run("git", "clone", "-q", ROOT, self.clone)
        self.run("git", "-C", self.clone, "checkout", "-q", revision)
        rows = [
            f"{row * 7 % 11 + row % 2},{row * 5 % 13 + row / 99},{row % 2}" for row in range(100)
        ]
        (self.work / "rows.csv").write_text("\n".join(["a,b,y", *rows]))
        (self.work / "study.yaml").write_text(STUDY)

    def run(self, *words: str | Path) -> str:
        done = subprocess.run(
            words, cwd=self.work, env=self.variables, capture_output=True, text=True
        )
        if done.returncode:
            raise SystemExit(done.stderr)
        return done.stdout

    def seconds(self, *words: str | Path) -> float:
        began = time.perf_counter()
        self.run(*words)
        return time.perf_counter() - began

    def first_run(self) -> float:
        launcher = self.clone / "discern"
        seconds = self.seconds(launcher, "run", self.clone / "jobs/ilda-vs-covlda.yaml")
        self.await_archive(launcher)
        return seconds

    def first_call(self) -> float:
        seconds = self.cold_package()
        self.await_archive(sys.executable, "-m", "discern")
        return seconds

    def await_archive(self, *command: str | Path) -> None:
        """The class-data archive is made after the first command, and would slow the next ones."""
        # A release without `prepare` refuses it, and has nothing in the background.
        subprocess.run(
            [*command, "prepare"], cwd=self.work, env=self.variables, capture_output=True
        )

    def install(self) -> None:
        package = self.clone.parent / "discern"
        shutil.copytree(self.clone / "src/main/python/discern", package)
        shutil.copytree(self.clone / "conf", package / "engine/conf")
        shutil.copy(self.clone / "target/discern.jar", package / "engine")

    def finished(self) -> float:
        return self.seconds(self.clone / "discern", "run", "study.yaml", "--out", "out")

    def cold_command(self) -> float:
        shutil.rmtree(self.work / "out", ignore_errors=True)
        return self.finished()

    def cold_package(self) -> float:
        return self.seconds(sys.executable, "-c", CALLS, "1")

    def later_calls(self) -> float:
        return statistics.median(map(float, self.run(sys.executable, "-c", CALLS, "4").split()[1:]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision", nargs="?", default="c0e775a", help="default: release 0.2.0")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    head = subprocess.check_output(["git", "-C", ROOT, "rev-parse", "HEAD"], text=True).strip()
    with tempfile.TemporaryDirectory() as scratch:
        sides = [Side(head, Path(scratch, "now")), Side(arguments.revision, Path(scratch, "then"))]

        def compare(what: str, measure: Callable[[Side], float], runs: int) -> None:
            turns = [[measure(side) for side in sides] for _ in range(runs)]
            now, then = map(statistics.median, zip(*turns, strict=True))
            print(f"| {what} | {now:.2f} s | {then:.2f} s | {then / now:.1f}× |", flush=True)

        print(f"| what | now | {arguments.revision} | ratio |\n|---|---|---|---|")
        compare("The README's first command in a fresh clone", Side.first_run, 1)
        compare("The command", Side.cold_command, arguments.runs)
        compare("The command, when the study has finished", Side.finished, arguments.runs)
        for side in sides:
            side.install()
        compare("A script with one call, right after installing", Side.first_call, 1)
        compare("A script with one call", Side.cold_package, arguments.runs)
        compare("Each further call", Side.later_calls, 1)
        print(
            "A request with 32 × 10 numbers each way:", sides[0].run(sys.executable, "-c", REQUESTS)
        )


if __name__ == "__main__":
    main()
