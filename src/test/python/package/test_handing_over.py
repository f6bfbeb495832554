"""Estimators and data on their way to the engine, which these tests do not start."""

import os
import subprocess
import sys
import threading

import mne
import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression

import discern
from discern._data import store_data
from discern._estimators import Fingerprint, store_estimator
from discern._inputs import Inputs

CELL = """
import dataclasses, enum, functools
import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

GAIN = np.array([1.0, 2.0])
NAMES = {"Cz", "Pz", "Oz"}

class Side(enum.Enum):
    LEFT = 1

@dataclasses.dataclass
class Options:
    depth: int = 3

def helper(x, power=2):
    return [v**power for v in x] if x else helper([1])

class Mine(TransformerMixin, BaseEstimator):
    def __init__(self, options=None):
        self.options = options

    @property
    def side(self):
        return Side.LEFT

    def fit(self, X, y):
        from lab import late
        return super().fit(X, y)

    def transform(self, X):
        return functools.partial(helper)(X) * GAIN * len(NAMES) + 0.5

estimator = make_pipeline(Mine(Options()), SVC(C=1))
"""
EDITS = [
    ("2.0]", "3.0]"),
    ('"Oz"', '"Fz"'),
    ("LEFT = 1", "LEFT = 2"),
    ("int = 3", "int = 4"),
    ("power=2", "power=3"),
    ("v**power", "v*power"),
    ("+ 0.5", "+ 0.25"),
    ("C=1", "C=1.0"),
]


def fingerprint(cell):
    names = {"__name__": "__main__"}
    exec(cell, names)
    return Fingerprint().of(names["estimator"]).hex()


@pytest.mark.parametrize("edit", EDITS)
def test_any_edit_changes_an_estimators_name(edit):
    assert fingerprint(CELL.replace(*edit)) != fingerprint(CELL)


def test_another_session_gives_the_same_name():
    tell = "from discern._estimators import *; print(Fingerprint().of(estimator).hex())"
    other = subprocess.check_output(
        [
            sys.executable,
            "-c",
            f"# A comment.\n{CELL}\nimport cloudpickle\ncloudpickle.dumps(estimator)\n{tell}",
        ],
        env={**os.environ, "PYTHONPATH": os.path.dirname(discern.__path__[0])},
        encoding="utf-8",
    )
    assert other.strip() == fingerprint(CELL)


def test_an_earlier_fit_is_left_behind(tmp_path):
    fitted = LogisticRegression(warm_start=True).fit([[0], [1]], [0, 1])
    inputs = Inputs(tmp_path)
    assert store_estimator(fitted, inputs) == store_estimator(
        LogisticRegression(warm_start=True), inputs
    )


def test_what_cannot_be_pickled_is_refused(tmp_path):
    with pytest.raises(discern.StudyError, match="cannot be sent to the workers"):
        store_estimator(LogisticRegression(C=threading.Lock()), Inputs(tmp_path))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (np.zeros((4, 2)), "data must be MNE epochs"),
        ({}, "no subject"),
        ((np.zeros((4, 2)), [0, 1]), r"4 epochs, but y has the shape \(2,\)"),
        ((np.zeros((2, 2, 2, 2, 2)), [0, 1]), "X must be real, and"),
        (([["a"], ["b"]], [0, 1]), "array of numbers"),
        ((np.zeros((2, 2)), ["a", None]), "y has a missing value"),
        ({"../a": (np.zeros((2, 2)), [0, 1])}, "cannot be part of a file's name"),
        ({1: (np.zeros((2, 2)), [0, 1]), "1": (np.zeros((2, 2)), [0, 1])}, "two subjects"),
        ({1: (np.zeros((2, 2)), [0, 1]), 2: (np.zeros((2, 2, 2)), [0, 1])}, "in one form"),
    ],
)
def test_bad_data_is_refused_and_leaves_nothing(tmp_path, data, message):
    with pytest.raises(discern.StudyError, match=message):
        discern.run({}, tmp_path / "out", data=data)
    assert not list(tmp_path.iterdir())


def test_a_fourth_axis_becomes_channels_named_by_band(tmp_path):
    x = np.arange(48.0).reshape(2, 2, 4, 3)
    folder, block = store_data((x, [0, 1]), Inputs(tmp_path))
    stored = np.load(folder / "1.npz")
    assert stored[block["channel-names"]][1:4].tolist() == ["2@band1", "1@band2", "2@band2"]
    np.testing.assert_array_equal(stored["X"][:, 2], x[:, 0, :, 1])


def test_metadata_divides_arrays_and_epochs_by_subject(tmp_path, erps):
    x, y = erps
    metadata = pd.DataFrame({"subject": np.arange(60) // 20, "session": ["a", "a", "b"] * 20})
    folder, block = store_data((x, y, metadata), Inputs(tmp_path))
    assert block["session"] == "session"
    np.testing.assert_array_equal(np.load(folder / "1.npz")["X"], x[20:40])

    epochs = mne.EpochsArray(x, mne.create_info(4, 16, "eeg"), verbose="error")
    folder, _ = store_data((epochs, np.array(["no", "yes"])[y], metadata), Inputs(tmp_path))
    stored = mne.read_epochs(folder / "2-epo.fif", verbose="error")
    np.testing.assert_array_equal(stored["yes"].get_data(), x[41::2])
    assert set(epochs.events[:, 2]) == {1}
