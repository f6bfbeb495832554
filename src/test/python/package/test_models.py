"""Models from Python, held to the scores of a holdout study."""

import gc
import json
import os
import pickle
import shutil
import time
from pathlib import Path

import mne
import numpy as np
import oddball
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils.estimator_checks import check_estimator

import discern
from discern import _requests
from discern._wording import not_scored

RELEASED = Path(__file__).parents[2] / "resources/released/models/1/python.model"
# The methods of the released model, whose pickles hold nothing of any library.
LAB = """
class Halves:
    def fit(self, x, y):
        self.centre = float(x.mean())
        return self

    def transform(self, x):
        return (x - self.centre) / 2


class Means:
    def fit(self, x, y):
        self.weights = (x[y == 1].mean(0) - x[y == 0].mean(0)).ravel().tolist()
        return self

    def decision_function(self, x):
        return x.reshape(len(x), -1) @ self.weights
"""
PIPELINES = {
    "lda": [{"bin-means": 5}, "shrinkage-lda"],
    "lab": [{"python": {"factory": f"lab.py:{name}"}} for name in ("Halves", "Means")],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    for seed, name in enumerate(["train", "test"]):
        oddball.recording(seed)[0].save(folder / f"{name}_raw.fif", fmt="double", verbose="error")
    (folder / "lab.py").write_text(LAB)
    return folder


@pytest.fixture(scope="module")
def results(folder):
    study = {
        "data": oddball.DATA | {"test": {"files": "test_raw.fif"}},
        "protocol": {"type": "holdout"},
        "pipelines": PIPELINES,
        "predictions": True,
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        return discern.run(study, progress=False, master="local[1]")


@pytest.fixture(scope="module")
def model(results):
    return results.fit("lda")


def holdout(results, pipeline):
    rows = results.predictions.query("pipeline == @pipeline")
    return rows.sort_values("input_index")["score"]


def test_files_raws_and_arrays_score_as_in_the_holdout_study(folder, results, model):
    raw, events = oddball.recording(1)
    turned = raw.copy().reorder_channels(oddball.CHANNELS[::-1])
    from_file = model.predict(folder / "test_raw.fif")
    assert list(from_file) == ["file", "onset", "label", "predicted", "score", "input_index"]
    assert model.predict(raw)["label"].tolist() == raw.annotations.description.tolist()
    for rows in (
        from_file,
        model.predict(turned),
        model.predict(raw, events=["other", "target"]),
        model.predict(raw.get_data(), events=events),
        model.predict(raw.to_data_frame().drop(columns="time"), events=events, unit="uV"),
    ):
        assert_allclose(rows["score"], holdout(results, "lda"), rtol=1e-6, atol=1e-6)
        assert_allclose(rows["onset"], events / oddball.RATE, atol=1e-5)


def test_epochs_of_a_filtered_recording_warn_unless_they_are_prepared(results, model):
    raw, events = oddball.recording(1)
    epochs = mne.Epochs(raw, tmin=-0.1, tmax=0.5, baseline=None, verbose="error")
    x = epochs.get_data(verbose="error")
    with pytest.warns(UserWarning, match="each epoch alone"):
        rows = model.predict(epochs)
        assert_allclose(model.predict(x, start=-0.1)["score"], rows["score"])
    assert rows["label"].tolist() == raw.annotations.description.tolist()
    with pytest.raises(discern.StudyError, match="start="):
        model.predict(x)
    with pytest.raises(discern.StudyError, match="4 channels × 50 points"):
        model.predict(x[:, :, :50].transpose(0, 2, 1), prepared=True)


def test_events_that_a_table_labelled_are_scored_without_labels(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    raw, events = oddball.recording(0)
    raw.annotations.rename({"other": "Stimulus/1", "target": "Stimulus/2"})
    raw.save("train_raw.fif", fmt="double", verbose="error")
    Path("targets.csv").write_text("file,target\ntrain_raw.fif,Stimulus/2\n")
    labels = {"events": ["Stimulus/1", "Stimulus/2"], "targets": "targets.csv"}
    data = {key: value for key, value in oddball.DATA.items() if key != "classes"} | labels
    study = {"data": data, "protocol": {"type": "k-fold"}, "pipelines": {"p": PIPELINES["lda"]}}
    Path("study.yaml").write_text(json.dumps(study))
    _requests.execute(["fit", "study.yaml"])
    raw.annotations.append(raw.first_time + 0.2, 0, "Comment/start")
    for rows in (discern.load("p.model").predict(raw, events=e) for e in (None, "Stimulus")):
        assert_allclose(rows["onset"], events / oddball.RATE)
        assert rows["label"].isna().all()


@pytest.mark.parametrize("size", [1, 37, 10_000])
def test_a_stream_equals_predict(model, size):
    raw, events = oddball.recording(1, 8)
    x = np.asfortranarray(raw.get_data())
    stream = model.stream()
    found = stream.push(np.empty((4, 0)), events=events[:4])
    for start in range(0, x.shape[1], size):
        found += stream.push(x[:, start : start + size])
    found += stream.push([], events=list(events[4:])) + stream.finish()
    assert found[0].score == found[0]["score"]
    expected = model.predict(raw)[["onset", "predicted", "score"]]
    pd.testing.assert_frame_equal(pd.DataFrame(found), expected, rtol=0, atol=1e-9)


def test_a_stream_tells_of_faults(model):
    raw, events = oddball.recording(1, 8)
    x = raw.get_data() * 1e6
    x[0, events[2] + 5] = np.nan
    stream = model.stream()
    for chunk, at in (x.T, []), (x[0], []), (x, [1.5]):
        with pytest.raises(discern.StudyError):
            stream.push(chunk, at)
    with pytest.warns(UserWarning, match="the stream"):
        assert len(stream.push(x, events)) == 7
    assert sum(stream.dropped.values()) == 1


def test_a_python_method_needs_consent_but_not_its_folder(folder, results, tmp_path):
    results.fit("lab", out=tmp_path / "lab.model")
    shutil.move(folder / "lab.py", tmp_path / "gone")
    with pytest.raises(discern.StudyError, match="python=True"):
        discern.load(tmp_path / "lab.model")
    assert "lab.py:Means" in _requests.execute(["inspect", str(tmp_path / "lab.model")])
    raw = oddball.recording(1)[0]
    for file in tmp_path / "lab.model", RELEASED:
        scores = discern.load(file, python=True).predict(raw)["score"]
        assert_allclose(scores, holdout(results, "lab"), rtol=1e-6)


@pytest.mark.slow
def test_a_model_of_arrays_and_a_live_estimator(erps, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    x, y = erps
    flat = FunctionTransformer(lambda x: x.reshape(len(x), -1)[:, ::4])
    own = make_pipeline(flat, LinearDiscriminantAnalysis())
    study = {"data": {"sample-rate": 16}, "protocol": {"type": "k-fold", "folds": 2}}
    results = discern.run(study, data=(x, y), pipelines={"own": own}, progress=False)
    expected = own.fit(x, y).decision_function(x[:9])
    model = results.fit(subject=1)
    assert_allclose(model.predict(x[:9])["score"], expected)
    assert_allclose(model.predict(x[:9], prepared=True)["score"], expected)


@pytest.mark.slow
@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="needs Linux's /proc")
def test_a_freed_model_ends_its_workers():
    def workers():
        tasks = Path(f"/proc/{engine}/task").glob("*/children")
        return {pid for file in tasks for pid in file.read_text().split()}

    gc.collect()
    engine = _requests.call("echo", values=np.zeros(1))["pid"]
    before = workers()
    model = discern.load(RELEASED, python=True)
    own = workers() - before
    assert own
    del model
    end = time.monotonic() + 30
    while own & workers():
        assert time.monotonic() < end
        time.sleep(0.1)


def test_the_classifier_is_an_estimator(erps):
    x, y = erps
    flat, names = x[:, :, 5], np.array(["b", "a"])[y]
    fitted = discern.Classifier("lda").fit(flat, names)
    peer = LinearDiscriminantAnalysis(solver="lsqr").fit(flat, names)
    assert np.corrcoef(fitted.decision_function(flat), peer.decision_function(flat))[0, 1] > 0.99999
    assert (pickle.loads(pickle.dumps(fitted)).predict(flat) == peer.predict(flat)).all()
    assert_allclose(
        fitted.model_.predict(pd.DataFrame(flat, columns=[1, 2, 3, 4]).iloc[:, ::-1])["score"],
        fitted.decision_function(flat),
    )
    grid = {"pipeline": [[{"bin-means": n}, "shrinkage-lda"] for n in (2, 4)]}
    search = GridSearchCV(discern.Classifier(sample_rate=16), grid, cv=2, error_score="raise")
    assert search.fit(x, np.arange(60) % 3 * 10).decision_function(x).shape == (60, 3)


def test_the_classifier_takes_the_stimuli_of_flicker():
    random = np.random.default_rng(0)
    y = np.array([17, 13] * 6)
    x = random.normal(size=(12, 2, 100)) + np.sin(
        2 * np.pi * y[:, None, None] * np.arange(100) / 100
    )
    for shown, right in [({13: 13, 17: 17}, 1), ({13: 17, 17: 13}, 0)]:
        estimator = discern.Classifier(["cca"], 100, stimuli={"frequencies": shown})
        assert (cross_val_score(estimator, x, y, cv=2, error_score="raise") == right).all()


@pytest.mark.slow
def test_the_classifier_passes_scikit_learns_checks_and_runs_in_parallel(erps):
    check_estimator(discern.Classifier())
    estimator = discern.Classifier([{"bin-means": 4}, "auto-erp"], sample_rate=16)
    scores = [cross_val_score(estimator, *erps, cv=2, n_jobs=n, scoring="roc_auc") for n in (1, 2)]
    assert np.isfinite(scores).all()
    assert_allclose(*scores)


@pytest.mark.slow
def test_a_model_outlasts_its_engine_and_a_stream_does_not(model):
    raw = oddball.recording(1, 8)[0]
    before, stream = model.predict(raw), model.stream()
    process = stream._handle.engine.process
    os.kill(process.pid, 9)
    process.wait()
    for _ in range(2):
        with pytest.raises(discern.RunError):
            stream.push(raw.get_data())
    pd.testing.assert_frame_equal(model.predict(raw), before)


def test_a_model_of_cut_epochs_says_what_a_stream_needs(tmp_path, erps):
    study = {"data": {"sample-rate": 20}, "pipelines": {"a": ["knn"]}}
    study["protocol"] = {"type": "holdout", "train": 30}
    text = str(discern.run(study, tmp_path, data=erps, progress=False).fit())
    assert "yes, if you prepare the stream" in text and "from the study" not in text


def test_a_reason_that_speaks_of_one_epoch_is_said_of_each():
    assert not_scored(15, "it has no label") == "Not scored: 15, each because it has no label."
    assert not_scored(1, "it has no label") == "Not scored: 1 because it has no label."
