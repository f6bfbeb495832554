"""Data and estimators from Python, through the engine and back to the user's own trials."""

import importlib
import sys

import mne
import numpy as np
import pandas as pd
import pytest
from mne.decoding import Vectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import discern
from discern._data import store_data
from discern._inputs import Inputs
from discern._wording import reworded

FOLDS = {"protocol": {"type": "k-fold", "folds": 2}, "predictions": True}
LDA = {**FOLDS, "pipelines": {"lda": ["shrinkage-lda"]}}
POWER = {**FOLDS, "pipelines": {"power": ["log-variance", "lda"]}}


@pytest.fixture(autouse=True)
def quiet():
    with mne.use_log_level("error"):
        yield


def windows():
    """Four windows of each of 30 trials of noise."""
    random = np.random.default_rng(0)
    trial = random.permutation(np.repeat(np.arange(30), 4))
    x = random.normal(size=(30, 2, 5))[trial] + 0.1 * random.normal(size=(120, 2, 5))
    return x, np.array(["left", "right", "feet"])[trial % 3], trial


def recording(seed=1):
    """An event each second from 1 to 40 s, and an artefact after the fourth."""
    signal = np.random.default_rng(seed).normal(0, 1e-5, (2, 4200))
    signal[0, 420] = 1e-2
    raw = mne.io.RawArray(signal, mne.create_info(["C3", "C4"], 100, "eeg"), first_samp=250)
    return raw.set_annotations(mne.Annotations(np.arange(1, 41), 0, ["a", "b"] * 20))


def test_arrays_come_with_their_metadata_and_predictions_join_them(tmp_path):
    x, y, trial = windows()
    x[3, 0, 0] = 1000
    metadata = pd.DataFrame(
        {"trial": trial, "y": np.linspace(0, 1, 120), "file": None, "rt (s)": np.cos(trial)}
    )
    data = {"sample-rate": 64, "reject": {"peak-to-peak": 100}, "covariates": ["y", "rt (s)"]}
    mine = make_pipeline(Vectorizer(), LogisticRegression(C=0.1))
    results = discern.run(
        {**FOLDS, "data": data}, tmp_path, data=(x, y, metadata), pipelines={"mine": mine}
    )
    rows = results.predictions
    assert sorted(rows["input_index"]) == [row for row in range(120) if row != 3]
    assert rows["label_name"].tolist() == y[rows["input_index"]].tolist()
    best = rows[["score_feet", "score_left", "score_right"]].idxmax(axis=1)
    assert best.tolist() == ("score_" + rows["predicted_name"]).tolist()
    assert rows[["file", "onset"]].isna().all(axis=None)

    assert any("data: rows with one value of 'trial'" in text for text in results.cautions)
    assert "1.npz" not in results.report.read_text(encoding="utf-8")
    assert pd.read_parquet(tmp_path / "warnings")["message"].str.startswith("data: rows").any()
    assert "used Vectorizer(), then LogisticRegression(C=0.1) in Python." in results.methods
    assert "sampled at 64 Hz" in results.methods and "had 5 samples" in results.methods
    assert ".pkl" not in results.methods and "1 file" not in results.methods


@pytest.mark.slow
@pytest.mark.parametrize("form", ["arrays", "by subject", "epochs"])
def test_a_column_of_the_metadata_is_warned_of_until_it_is_the_group(tmp_path, form):
    x, y, trial = windows()
    metadata = pd.DataFrame({"trial": [f"t{number}" for number in trial]})
    data = {
        "arrays": (x, y, metadata),
        "by subject": {"anna": (x, y, metadata)},
        "epochs": (mne.EpochsArray(x * 1e-6, mne.create_info(2, 8, "eeg")), y, metadata),
    }[form]
    study = {**FOLDS, "pipelines": {"nearest": [{"knn": {"k": 1}}]}}
    leaking = discern.run(study, tmp_path / "leaking", data=data)
    assert "ungrouped-rows" in set(leaking.warnings["code"])
    grouped = discern.run({**study, "data": {"group": "trial"}}, tmp_path / "grouped", data=data)
    assert "ungrouped-rows" not in set(grouped.warnings["code"])
    assert grouped.scores["accuracy"].mean() < 0.6 < 0.8 < leaking.scores["accuracy"].mean()


def test_results_that_were_begun_without_metadata_keep_their_files(tmp_path):
    x, y, trial = windows()
    before = store_data((x, y), Inputs(tmp_path))
    assert store_data((x, y, pd.DataFrame({"trial": trial})), Inputs(tmp_path)) == before


def test_lazy_epochs_are_counted_as_they_were_given(tmp_path):
    raw = recording()
    events, names = mne.events_from_annotations(raw)
    metadata = pd.DataFrame({"subject": ["s1"] * 20 + ["s2"] * 20, "power": np.arange(40) * 1e-13})
    metadata["hash"] = 2**60 + np.arange(40)
    epochs = mne.Epochs(raw, events, names, 0, 0.9, None, metadata=metadata, reject={"eeg": 1e-3})
    rows = discern.run(POWER, tmp_path, data=epochs).predictions
    own = {name: sorted(part["input_index"]) for name, part in rows.groupby("subject")}
    assert own == {"s1": [0, 1, 2, *range(4, 20)], "s2": list(range(20))}
    given = rows["input_index"] + 20 * (rows["subject"] == "s2")
    np.testing.assert_allclose(rows["onset"], events[given, 0] / 100)

    assert not epochs.preload and epochs.metadata.equals(metadata)
    stored = mne.read_epochs(next(tmp_path.glob("_state/inputs/data-*/s2-epo.fif")))
    assert stored.metadata["power"].astype(float).tolist() == metadata["power"][20:].tolist()
    assert f'"{2**60 + 21}"'.encode() in stored.filename.read_bytes()


def test_a_raw_is_cut_by_the_study(tmp_path):
    data = {"files": "*.edf", "events": ["a", "b"], "epoch": [0, 0.9]}
    study = {**FOLDS, "data": {**data, "reject": {"peak-to-peak": 1000}}}
    raws = {"s1": recording(), "s2": recording(2)}
    raws["s2"].annotations.append(raws["s2"].first_time + 0.1, 0, "other")
    model = make_pipeline(Vectorizer(), LogisticRegression())
    rows = discern.run(study, tmp_path, data=raws, pipelines={"mine": model}).predictions
    assert (rows["onset"] == rows["input_index"] + 1).all()
    assert len(rows) == 78 and 3 not in set(rows["input_index"])

    events, names = mne.events_from_annotations(raws["s1"])
    x = mne.Epochs(raws["s1"], events, names, 0, 0.89, None).get_data(units="uV")
    first = rows.query("subject == 's1' and repetition == 0")
    train = rows.query("subject == 's1' and repetition == 1")["input_index"]
    expected = model.fit(x[train], events[train, 2]).decision_function(x[first["input_index"]])
    np.testing.assert_allclose(first["score"], expected, atol=1e-6)


def test_a_raws_name_follows_its_samples_and_annotations(tmp_path):
    changed = [recording(), recording(), recording(2), recording()]
    changed[3].annotations.rename({"a": "c"})
    folders = [store_data(raw, Inputs(tmp_path))[0] for raw in changed]
    assert folders[0] == folders[1] and len(set(folders)) == 3


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("Name another folder with --out.", "Name another folder with out=."),
        ("--set protocol.folds=1: too few.", "set={'protocol.folds': 1}: too few."),
        ('--set data={"a": 1}: unknown key.', """set={'data': {"a": 1}}: unknown key."""),
        ("Add --set protocol.x=false to go on.", "Add set={'protocol.x': False} to go on."),
        ("--master local[x]: write local[N].", "master='local[x]': write local[N]."),
        ("1.npz: this data file has changed", "data (subject 1): it has changed"),
        ("11.npz differs from 1.npz.", "data (subject 11) differs from data (subject 1)."),
        ("1.npz: epoch 4 is NaN.", "data (subject 1): counting from 1, epoch 4 is NaN."),
        ("SVC-0123456789abcdef.pkl: a SVC has no", "SVC: a SVC has no"),
        ("the label '--out' in own/1.npz", "the label '--out' in own/1.npz"),
    ],
)
def test_messages_speak_of_arguments(tmp_path, message, expected):
    pair = np.zeros((2, 2)), [0, 1]
    store_data({1: pair, 11: pair}, Inputs(tmp_path))
    assert reworded(message, tmp_path) == expected


@pytest.mark.slow
def test_refusals_speak_of_arguments(tmp_path):
    x, y, _ = windows()

    def refusal(out, study=LDA, data=(x, y), **arguments):
        with pytest.raises(discern.StudyError) as error:
            discern.run(study, tmp_path / out, data=data, **arguments)
        assert not any(word in str(error.value) for word in ("--", ".npz", ".pkl", ".fif"))
        return str(error.value)

    assert "regression" in refusal("new", data=(x, x[:, 0, 0]))
    assert "metadata have no column 'trial'" in refusal("new", {**LDA, "data": {"group": "trial"}})
    typo = {**LDA, "data": {"group": "trail"}}
    assert "Did you mean 'trial'?" in refusal("new", typo, (x, y, pd.DataFrame({"trial": y})))
    assert "data needs data.epoch" in refusal("new", data=recording())
    assert "set={'protocol.folds': 1}" in refusal("new", set={"protocol.folds": 1})
    scaler = make_pipeline(Vectorizer(), StandardScaler())
    assert "End the pipeline with a classifier" in refusal("new", pipelines={"mine": scaler})

    one, two = (make_pipeline(Vectorizer(), KNeighborsClassifier(k)) for k in (1, 2))
    discern.run(LDA, tmp_path / "old", data=(x, y), pipelines={"mine": one})
    assert "'mine' has changed" in refusal("old", pipelines={"mine": two})
    assert refusal("old", data=(x + 1, y)).startswith("data: it has changed since")


@pytest.mark.slow
def test_an_edit_to_one_class_concerns_its_own_pipelines(tmp_path, erps, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(body, **pipelines):
        (tmp_path / "edited.py").write_text(
            "from sklearn.naive_bayes import GaussianNB\n"
            f"class A(GaussianNB): pass\nclass B(GaussianNB): {body}\n"
        )
        importlib.invalidate_caches()
        lab = importlib.reload(importlib.import_module("edited"))
        given = {name: ["log-variance", getattr(lab, kind)()] for name, kind in pipelines.items()}
        return discern.run(FOLDS, tmp_path / "out", data=erps, pipelines=given)

    run("pass", a="A", b="B")
    assert run("version = 2", a="A", b2="B").pipelines == ["a", "b2"]
    with pytest.raises(discern.StudyError, match="give the pipeline 'b' a new name"):
        run("version = 2", a="A", b="B")
    assert len(run("pass", a="A", b="B").scores) == 6


@pytest.mark.slow
def test_a_speller_gains_from_more_rounds_despite_probabilities_of_zero(tmp_path):
    random = np.random.default_rng(1)
    code = np.concatenate([random.permutation(6) for _ in range(60 * 10)])
    y = (code == np.repeat(random.integers(6, size=60), 60)).astype(int)
    x = random.normal(size=(len(y), 4)) + 0.55 * y[:, None]
    speller = {"code": "code", "selection": 60, "seconds-per-flash": 0.2, "pause": 5}
    results = discern.run(
        {
            **FOLDS,
            "data": {"speller": speller},
            "protocol": {"type": "k-fold", "split": "contiguous"},
        },
        tmp_path,
        data=(x, y, pd.DataFrame({"code": code})),
        pipelines={"knn": KNeighborsClassifier(25)},
    )
    probability = np.zeros(len(y))
    for _, fold in results.predictions.groupby("repetition"):
        train = np.setdiff1d(np.arange(len(y)), fold["input_index"])
        model = KNeighborsClassifier(25).fit(x[train], y[train])
        probability[fold["input_index"]] = model.predict_proba(x[fold["input_index"]])[:, 1]
    flashes = pd.DataFrame({"selection": np.arange(len(y)) // 60, "code": code, "y": y})
    means = flashes.assign(p=probability).groupby(["selection", "code"]).mean()
    expected = means.loc[means.groupby("selection")["p"].idxmax(), "y"].mean()
    right = (results.selections["right_after"].str[-1] == "1").mean()
    assert right == pytest.approx(expected, abs=0.04) and expected > 0.9
