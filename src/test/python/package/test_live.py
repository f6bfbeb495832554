"""`discern live`, and the manual's way to it."""

import json
import re
import shlex
from pathlib import Path

import numpy as np
import oddball
import pandas as pd
import pytest
import scipy.io
from lsl_replay import replay
from numpy.testing import assert_allclose

import discern
from discern import _requests
from discern._timeline import Timeline


def test_stamps_show_a_single_lost_sample():
    line, kept = Timeline(100), np.delete(np.arange(30), [7, 20, 21])
    chunks = [line.fill(part[None], 5 + part / 100) for part in np.split(kept, [4, 19])]
    assert np.flatnonzero(np.isnan(np.hstack(chunks))).tolist() == [7, 20, 21]
    assert [line.sample_at(t) for t in (4.9, 5.004, 5.256)] == [None, 0, 26]


def test_jitter_is_no_loss_but_a_new_clock_is_a_break():
    line, random = Timeline(500), np.random.default_rng(0)
    for chunk in np.arange(20_000).reshape(-1, 20):
        line.fill(chunk[None], 100 + chunk / 500 + random.uniform(0, 0.01))
    assert line.lost < 10
    assert np.isnan(line.fill(np.ones((1, 2)), np.array([3, 3.002]))).tolist() == [[1, 0, 0]]
    assert line.sample_at(3.002) == line.count - 1


@pytest.mark.slow
def test_live_survives_late_markers_lost_samples_and_a_new_source(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    oddball.recording(0)[0].save("train_raw.fif", verbose="error")
    pipelines = {"p": [{"bin-means": 5}, "shrinkage-lda"]}
    study = {"data": oddball.DATA, "protocol": {"type": "k-fold"}, "pipelines": pipelines}
    Path("study.yaml").write_text(json.dumps(study))
    _requests.execute(["fit", "study.yaml"])
    raw, events = oddball.recording(1, 20)
    x = raw.get_data()
    first = np.delete(np.arange(events[10] - 10), events[4] + 9)
    second = np.arange(events[12] - 10, x.shape[1])
    outcome = replay(
        ["live", "p.model", "--eeg", "amp", "--markers", "m", "--events", "flash"],
        x=x[::-1] * 1e6,
        rate=oddball.RATE,
        labels=oddball.CHANNELS[::-1],
        unit="microvolts",
        markers=[(50, "start"), *((event, "flash") for event in events)],
        parts=[first, second],
        expected=[9, 17],
    )
    rows, model = pd.DataFrame(outcome["predictions"]), discern.load("p.model")
    assert outcome["status"] == 0 and set(rows["marker"]) == {"flash"}
    assert_allclose(rows["time"], np.delete(events, [4, 10, 11]) / oddball.RATE, atol=0.004)
    # The filter starts anew after each gap, as at the start of a file.
    stretches = [(0, events[:4]), (events[4] + 10, events[5:10]), (second[0], events[12:])]
    expected = [model.predict(x[:, start:], events=own - start) for start, own in stretches]
    assert_allclose(rows["score"], pd.concat(expected)["score"], atol=1e-9)


@pytest.mark.slow
def test_the_page_goes_from_calibration_to_live_predictions(tmp_path, monkeypatch):
    page = (Path(__file__).parents[4] / "docs" / "models.md").read_text()

    def blocks(language):
        return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page)

    monkeypatch.chdir(tmp_path)
    Path("p300-wadsworth").mkdir()
    for seed, file in enumerate(["p300-wadsworth/1.mat", "tomorrow.mat"]):
        raw, events = oddball.recording(seed)
        flashing, kind = np.zeros((2, raw.n_times, 1))
        flashing[events], kind[events[::3]] = 1, 1
        x = raw.get_data() * 1e6
        scipy.io.savemat(file, {"signal": x.T, "Flashing": flashing, "StimulusType": kind})
    Path("study.yaml").write_text(blocks("yaml")[0])
    *commands, live = (shlex.split(line)[1:] for line in "".join(blocks("sh")).splitlines())
    for words in commands:
        _requests.execute(words)
    scores = pd.read_csv("scores.csv")["score"]
    epochs = np.stack([x[:, event : event + 60] for event in events])
    names = {"amplifier": [(x, events)], "X": epochs, "y": kind[events, 0]}
    exec("\n".join(blocks("python")), names)
    assert_allclose(names["scores"]["score"], scores, atol=1e-9)
    assert names["prediction"].score == pytest.approx(scores.iloc[-1], abs=1e-9)
    outcome = replay(
        live,
        x=x,
        rate=240,
        labels=[],
        unit="",
        markers=[(event, "1") for event in events],
        parts=[np.arange(x.shape[1])],
        expected=[len(events)],
    )
    assert_allclose([row["score"] for row in outcome["predictions"]], scores, atol=1e-9)
