"""Holds speller/ to NumPy on the public P300 recordings: check_spellers.py DISCERN DATA OUT.

The flashes are read here by SciPy and MNE; only each epoch's score comes from discern.
"""

import json
import subprocess
import sys
from pathlib import Path

import mne
import numpy as np
import pandas as pd
from scipy import io
from spellers import table

PREPARED = {"filter": {"band": [0.5, 16]}, "epoch": [0, 0.8]}
MARKED = PREPARED | {"events": "Flashing", "label": "StimulusType"}


def of_runs(runs, length):
    """The flashes of runs given as Flashing, StimulusCode and StimulusType."""
    for run, (flashing, code, kind) in enumerate(runs):
        at = np.flatnonzero(np.diff(flashing.astype(int), prepend=0) > 0)
        columns = {"code": code[at], "target": kind[at] == 1, "kept": at + length <= len(code)}
        yield pd.DataFrame(columns).assign(selection=run)


def states(path):
    mat = io.loadmat(path)
    return [mat[name] for name in ("Flashing", "StimulusCode", "StimulusType")]


def keys(data, subject):
    files = sorted((data / "p300-keys" / subject).glob(f"{subject}*.mat"))
    blocks = [block for path in files for block in zip(*states(path), strict=True)]
    return pd.concat(of_runs(blocks, 205), ignore_index=True)


def wadsworth(data, _):
    files = sorted((data / "p300-wadsworth").glob("*.mat"))
    runs = [[state.ravel() for state in states(path)] for path in files]
    flashes = pd.concat(of_runs(runs, 192), ignore_index=True)
    return flashes.assign(selection=flashes.index // 180)


def guess(data, subject):
    folder = data / "p300-guess-the-number"
    raw = mne.io.read_raw_brainvision(folder / f"{subject}.vhdr", verbose="error")
    events = mne.events_from_annotations(raw, regexp="Stimulus", verbose="error")[0]
    target = pd.read_csv(folder / "targets.tsv", sep="\t", index_col="file").target
    at, code = events[:, 0], events[:, 2]
    columns = {"target": code == target[f"{subject}.vhdr"], "kept": at + 800 <= raw.n_times}
    return pd.DataFrame(columns).assign(code=code, selection=0)


CASES = {
    "keys": (
        keys,
        MARKED
        | {"files": "p300-keys/{subject}/{subject}*.mat", "signal": "Signal", "sample-rate": 256}
        | {"axes": ["run", "time", "channel"]},
        {"code": "StimulusCode", "selection": "run", "seconds-per-flash": 0.21875, "pause": 2},
        [list(range(1, 8))],
        {"type": "learning-curve", "order": "random", "train-sizes": [50, 400]}
        | {"repetitions": 3, "test-size": 0.5},
    ),
    "wadsworth": (
        wadsworth,
        MARKED | {"files": "p300-wadsworth/*.mat", "signal": "signal", "sample-rate": 240},
        {"code": "StimulusCode", "selection": 180, "seconds-per-flash": 0.175, "pause": 5},
        [list(range(1, 7)), list(range(7, 13))],
        {"type": "learning-curve", "train-sizes": [100, 180, 540, 1000]},
    ),
    "guess": (
        guess,
        PREPARED
        | {"files": "p300-guess-the-number/{subject}.vhdr", "targets": "targets.tsv"}
        | {"events": "Stimulus", "channels": ["Fz", "Cz", "Pz"]},
        {"selection": "run", "seconds-per-flash": 1.5, "pause": 0},
        [list(range(1, 10))],
        {"type": "leave-one-out", "by": "subject"},
    ),
}


def expected(folder, flashes_of, sets, speller):
    predictions = pd.read_parquet(folder / "predictions")
    for subject, of_subject in predictions.groupby("subject"):
        flashes = flashes_of(subject)
        rows = flashes.index[flashes.kept]
        for (size, pipeline), own in of_subject.groupby(["train_size", "pipeline"]):
            assert (flashes.target[rows[own.epoch]].to_numpy() == own.label).all()
            fits = [
                flashes.assign(score=pd.Series(fit.score.to_numpy(), rows[fit.epoch]))
                for _, fit in own.groupby("repetition")
            ]
            for row in table(fits, sets, speller["seconds-per-flash"], speller["pause"]):
                yield {"subject": subject, "train_size": size, "pipeline": pipeline} | row


def check(discern, data, out, name):
    read, block, speller, sets, protocol = CASES[name]
    study = {
        "data": block | {"speller": speller | ({"sets": sets} if len(sets) > 1 else {})},
        "protocol": protocol,
        "pipelines": {
            "lda": [{"bin-means": 10}, "shrinkage-lda"],
            "means": [{"bin-means": 10}, "nearest-mean"],
        },
        "predictions": True,
    }
    file = out / f"{name}.yaml"
    file.write_text(json.dumps(study))
    subprocess.run([discern, "run", file, "--data", data, "--out", out / name], check=True)
    order = ["subject", "train_size", "pipeline", "rounds"]
    theirs = pd.DataFrame(expected(out / name, lambda subject: read(data, subject), sets, speller))
    ours = pd.read_parquet(out / name / "speller")
    both = [rows.sort_values(order, ignore_index=True) for rows in (ours, theirs)]
    pd.testing.assert_frame_equal(*both, check_dtype=False, rtol=0, atol=1e-9)
    print(f"{name}: {len(ours)} rows agree")


if __name__ == "__main__":
    Path(sys.argv[3]).mkdir(parents=True, exist_ok=True)
    for case in sys.argv[4:] or CASES:
        check(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]), case)
