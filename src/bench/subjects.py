"""Runs one study on some subjects and on ten times as many, and prints what each run cost.

The live heap is the most that a full collection left, with one forced every second, so it is
measured in runs of its own. Spark is embedded: the figure is the driver's and the executor's.
"""

import argparse
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import cpu_seconds

LAUNCHER = Path(__file__).resolve().parent.parent.parent / "discern"
CHANNELS, SAMPLES, EVENTS = 32, 60_000, 400
STUDY = """
data: {files: "S{subject}.npz", signal: eeg, events: marker, sample-rate: 250,
       filter: {band: [0.5, 16]}, epoch: [0, 0.6]}
protocol: {type: k-fold}
pipelines: {shrinkage: [{bin-means: {bins: 6}}, shrinkage-lda]}
"""
COLLECTING = "-XX:-ExplicitGCInvokesConcurrent -Dspark.cleaner.periodicGC.interval=1s"


def write_study(folder: Path, subjects: int) -> Path:
    """Noise, of which each subject's epochs take 15 MB."""
    for subject in range(subjects):
        random = np.random.default_rng(subject)
        marker = np.zeros(SAMPLES, np.int8)
        marker[:: SAMPLES // EVENTS] = random.integers(1, 3, EVENTS)
        eeg = random.integers(-100, 100, (SAMPLES, CHANNELS), np.int16)
        np.savez(folder / f"S{subject}.npz", eeg=eeg, marker=marker)
    study = folder / "study.yaml"
    study.write_text(STUDY)
    return study


def run(launcher: Path, study: Path, out: str, java_options: str) -> None:
    subprocess.run(
        [launcher, "run", study, "--out", study.parent / out, "--master", "local[2]"],
        env={**os.environ, "DISCERN_HEAP": "512m", "DISCERN_JAVA_OPTS": java_options},
        stdout=subprocess.DEVNULL,
        check=True,
    )


def cost(launcher: Path, subjects: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        study = write_study(Path(folder), subjects)
        log = Path(folder, "gc.log")
        run(launcher, study, "memory", f"{COLLECTING} -Xlog:gc:file={log}")
        live = [int(mb) for mb in re.findall(r"System\.gc\(\)\) \d+M->(\d+)M", log.read_text())]
        began, used = time.perf_counter(), cpu_seconds()
        run(launcher, study, "time", "")
        return (
            f"{subjects} subjects: {time.perf_counter() - began:.1f} s,"
            f" {cpu_seconds() - used:.1f} s of CPU, live heap at most {max(live)} MB"
            f" and {live[-1]} MB at the end"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subjects", type=int, default=10, help="in the smaller study")
    parser.add_argument("--launcher", type=Path, default=LAUNCHER)
    options = parser.parse_args()
    for subjects in (options.subjects, 10 * options.subjects):
        print(cost(options.launcher, subjects), flush=True)


if __name__ == "__main__":
    main()
