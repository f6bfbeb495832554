"""Runs every job, at reduced size, with a checkout, and compares the tables of two such runs.

    compare_release.py run CHECKOUT DATA OUT [JOB ...]
    compare_release.py compare RELEASED_OUT NEW_OUT [--exact]

`compare` says of each job whether its tables are equal exactly, equal to rounding or different. It
fails on a difference, and with `--exact` on rounding too. What only the newer run has, such as a
table or a column, is no difference.
"""

import json
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

FOLDERS = {
    "S{subject}.mat": "p300-gtec",
    "subject{subject}/data_{run}.csv": "p300-muse",
    "dataset_BCIcomp1.mat": "graz",
    "eeglab_data.set": "eeglab-sample",
    "S{subject}R{session}.edf": "eegmmidb",
    "AAS{session}R{run}.mat": "p300-wadsworth",
    "thielen2021_sub-{subject}.npz": "cvep-thielen",
    "subject{subject}/record-{run}_raw.fif": "ssvep-exoskeleton",
    "S1-run{run}.npy": "ssvep-oz-speller",
}
FEWER_SUBJECTS = {
    "rank-p300": [
        "datasets.keys.subjects=[A, B, C]",
        "datasets.guess-the-number.subjects=[DoD_2015_02, DoD_2015_04, DoD_2015_06]",
    ]
}
ROUNDING = {"rtol": 1e-9, "atol": 1e-12}
EXACT, ROUNDED, DIFFERENT = VERDICTS = "equal exactly", "equal to rounding", "different"


def reductions(job):
    text = job.read_text()
    if "repetitions:" in text:
        yield "protocol.repetitions=2"
    if sizes := re.search(r"train-sizes: \[(\d+(, \d+)?)", text):
        yield f"protocol.train-sizes=[{sizes[1]}]"
    yield from FEWER_SUBJECTS.get(job.stem, [])


def run(checkout, data, out, *names):
    for job in sorted(Path(checkout, "jobs").glob("*.yaml")):
        if names and job.stem not in names:
            continue
        words = [Path(checkout, "discern").absolute(), "run", job, "--out", Path(out, job.stem)]
        if files := re.search(r"files: (\S+)", job.read_text()):
            # A job with several data sets has their folders in its own paths.
            words += ["--data", Path(data, FOLDERS.get(files[1], ""))]
        words += [f"--set={reduction}" for reduction in reductions(job)]
        start = time.perf_counter()
        done = subprocess.run(words, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{job.stem}: {done.stderr}")
        warnings = re.findall(r"(?m)^Warning:.*", done.stderr)
        print(f"{job.stem}: {time.perf_counter() - start:.1f} s", *warnings, sep="\n  ", flush=True)


def read(table):
    return pd.concat(map(pd.read_parquet, sorted(table.glob("[!_.]*.parquet"))), ignore_index=True)


def outline(job):
    """Its contents, without the Methods text, which names the release and holds no result."""
    return json.loads((job / "outline.json").read_text()) | {"methods": ""}


def compare_table(released, new):
    """Pairs of a verdict and what it is about, for all that is not exactly equal."""
    if not new.is_dir():
        return [(DIFFERENT, "it is gone")]
    before, now = read(released), read(new)
    if gone := [name for name in before if name not in now]:
        return [(DIFFERENT, f"the columns {gone} are gone")]
    if len(before) != len(now):
        return [(DIFFERENT, f"{len(before)} rows became {len(now)}")]
    # Reals come last in the order, so that rounding does not pair a row with another.
    reals = list(before.select_dtypes("floating"))
    order = [name for name in before if name not in reals] + reals
    before, now = (rows.sort_values(order, ignore_index=True) for rows in (before, now))
    found = []
    for name in order:
        a, b = before[name], now[name]
        if a.equals(b):
            continue
        if name in reals and a.dtype == b.dtype:
            close = np.allclose(b, a, equal_nan=True, **ROUNDING)
            found.append((ROUNDED if close else DIFFERENT, f"{name} by {(a - b).abs().max():.1e}"))
        else:
            found.append((DIFFERENT, name))
    return found


def holds(now, before):
    """Whether one JSON value has all that another has; its objects may have more keys."""
    if isinstance(before, dict) and isinstance(now, dict):
        return all(key in now and holds(now[key], value) for key, value in before.items())
    if isinstance(before, list) and isinstance(now, list):
        return len(now) == len(before) and all(map(holds, now, before))
    return now == before


def compare_job(released, new):
    if not (new / "outline.json").is_file():
        return [(DIFFERENT, "it has not been run")]
    found = [
        (verdict, f"{table.name}: {what}")
        for table in sorted({file.parent for file in released.glob("[!_.]*/*.parquet")})
        for verdict, what in compare_table(table, new / table.name)
    ]
    before, now = outline(released), outline(new)
    changed = [key for key in before if not holds(now.get(key), before[key])]
    return found + [(DIFFERENT, f"outline.json: {key}") for key in changed]


def compare(released, new, *flags):
    worst = set()
    for job in sorted(filter(Path.is_dir, Path(released).iterdir())):
        found = compare_job(job, Path(new, job.name))
        verdict = max([EXACT, *(verdict for verdict, _ in found)], key=VERDICTS.index)
        print(f"{job.name}: {verdict}", *(f"{what} ({v})" for v, what in found), sep="\n  ")
        worst.add(verdict)
    if not worst:
        sys.exit(f"{released} holds no results.")
    sys.exit(DIFFERENT in worst or (ROUNDED in worst and "--exact" in flags))


if __name__ == "__main__":
    {"run": run, "compare": compare}[sys.argv[1]](*sys.argv[2:])
