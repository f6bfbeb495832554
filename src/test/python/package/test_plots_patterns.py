"""Patterns as time courses and scalp maps, on epochs whose sources are known."""

import matplotlib.pyplot as plt
import mne
import numpy as np
import pytest
from legibility import faults, words
from mne.decoding import LinearModel, Vectorizer, get_coef
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

import discern
from discern import plots

pytestmark = pytest.mark.usefixtures("closing_figures")

CHANNELS = ["Fp1", "Fp2", "Fz", "C3", "Cz", "C4", "Pz", "Oz", "$X$"]


def epochs(seed, positive, negative):
    """The second class has a wave at 0.3 s, with opposite signs at two channels."""
    y = np.arange(80) % 2
    x = np.random.default_rng(seed).normal(size=(80, len(CHANNELS), 25))
    wave = 3 * np.exp(-0.5 * ((np.arange(25) / 50 - 0.3) / 0.04) ** 2)
    x[y == 1, CHANNELS.index(positive)] += wave
    x[y == 1, CHANNELS.index(negative)] -= wave
    events = np.c_[100 * np.arange(80), 0 * y, y + 1]
    info = mne.create_info(CHANNELS, 50, "eeg")
    return mne.EpochsArray(1e-6 * x, info, events, event_id={"a": 1, "b": 2}, verbose="error")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    study = {
        "data": {"suspects": "keep"},
        "protocol": {"type": "holdout", "train": 0.5},
        "pipelines": {"LDA": ["shrinkage-lda"], "CSP": ["csp", "lda"], "QDA": ["qda"]},
        "patterns": True,
    }
    data = {"brain": epochs(1, "C4", "Oz"), "eyes": epochs(2, "Fp1", "Fp2")}
    return discern.run(study, tmp_path_factory.mktemp("patterns"), data=data, progress=False)


def test_a_course_is_the_stored_pattern_with_maps_at_its_peak(results):
    figure = plots.patterns(results, pipeline="LDA", width=85)
    brain, eyes = figure.axes
    lines = {line.get_label(): line.get_xydata().tolist() for line in brain.lines}
    stored = results.patterns.query("subject == 'brain' and pipeline == 'LDA'")
    for channel, rows in stored.groupby("channel"):
        assert lines[channel] == rows[["time", "pattern"]].values.tolist()
    assert "300 ms" in [head.get_title() for head in brain.child_axes]
    assert "eyes or temples" in " ".join(eyes.get_title().split())
    assert brain.get_title() == "subject brain"
    assert {"C4", "Oz", "Fp1", "Fp2"} <= set(words(figure))
    note = " ".join(figure.get_suptitle().split())
    assert note == "Positive means larger in “b”; not on the maps: $X$"
    assert faults(figure) == []


def test_the_mean_over_subjects_keeps_their_warnings(results):
    figure = plots.patterns(results, pipeline="LDA", average=True, width=85)
    (panel,) = figure.axes
    lines = {line.get_label(): line.get_ydata() for line in panel.lines}
    stored = results.patterns.query("pipeline == 'LDA' and channel == 'C4'")
    assert lines["C4"] == pytest.approx(stored.groupby("time")["pattern"].mean().to_numpy())
    assert "(1 of 2 subjects)" in " ".join(panel.get_title().split())
    assert "Mean of 2 subjects" in figure.get_suptitle() and faults(figure) == []


def test_an_estimators_pattern_is_that_of_mne_and_many_subjects_are_averaged(tmp_path):
    data = {name: epochs(seed, "C4", "Oz") for seed, name in enumerate("abcd")}
    study = {"protocol": {"type": "holdout", "train": 0.5}, "patterns": True}
    study["data"] = {"suspects": "keep"}
    mine = {"mine": make_pipeline(Vectorizer(), LogisticRegression(C=0.01))}
    results = discern.run(study, tmp_path, data=data, pipelines=mine, progress=False)

    x, y = 1e6 * data["c"].get_data(), data["c"].events[:, 2]
    peer = make_pipeline(Vectorizer(), LinearModel(LogisticRegression(C=0.01))).fit(x, y)
    # MNE's pattern is the covariance with the score, and ours is that per SD of the score.
    expected = get_coef(peer, "patterns_") / peer.decision_function(x).std()
    stored = results.patterns.query("subject == 'c'")
    stored = stored.pivot(index="channel", columns="time", values="pattern").loc[CHANNELS]
    assert stored.to_numpy() == pytest.approx(expected.reshape(stored.shape), abs=0.03)
    assert stored.loc["C4"].max() > 1

    assert len(plots.patterns(results).axes) == 1
    assert len(plots.patterns(results, average=False, show="course").axes) == 4


def test_a_map_has_the_nose_up_and_the_right_ear_right(results):
    figure = plots.patterns(results, pipeline="LDA", subject="brain", show="maps", times=0.3)
    head, _ = figure.axes
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())[::-1].astype(int)

    def around(x, y):
        column, row = head.transData.transform((x, y)).astype(int)
        return pixels[row - 4 : row + 5, column - 4 : column + 5]

    def redness(x, y):
        return np.mean(around(x, y)[..., 0] - around(x, y)[..., 2])

    assert redness(0.4, 0.08) > 60 and abs(redness(-0.4, 0.08)) < 30 and redness(0, -0.72) < -60
    # The negative part is hatched, and so differs in grey too.
    assert around(0, -0.68)[..., 2].min() < 80 and around(0.42, 0.14)[..., 0].min() > 150


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"pipeline": "CSP"},
        {"pipeline": "CSP", "kind": "csp"},
        {"pipeline": "CSP", "show": "channels"},
        {"pipeline": "LDA", "show": "course", "channel": ["C4", "Oz"]},
    ],
)
def test_each_kind_fits_a_column_or_an_ax(results, arguments):
    assert faults(plots.patterns(results, width=85, **arguments)) == []
    figure, ax = plt.subplots(figsize=(3.35, 3))
    plots.patterns(results, ax=ax, **arguments)
    assert "choose subject" in " ".join(ax.get_title().split()) and faults(figure) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"pipeline": "QDA"}, "the fit failed: .*singular"),
        ({"pipeline": "LDA", "times": [300]}, "times must lie from 0 to 0.48"),
        ({"pipeline": "CSP", "show": "course"}, "no course over time"),
        ({"pipeline": ["LDA", "CSP"]}, "other units"),
        ({"pipeline": "CSP", "kind": "csp", "average": True}, "A mean needs"),
        ({"channel": "C5"}, "no channel 'C5'"),
        ({"show": "map"}, "Did you mean 'maps'"),
    ],
)
def test_what_cannot_be_drawn_is_explained(results, arguments, message):
    with pytest.raises(ValueError, match=message):
        plots.patterns(results, **arguments)


def test_a_pipeline_whose_fits_failed_is_named(results):
    assert "No results for QDA" in words(plots.roc(results))
    assert {"Without 2 failed fits", "no score"} <= set(words(plots.scores(results)))


def test_a_study_without_patterns_is_told_the_key(crowd):
    with pytest.raises(ValueError, match="patterns: true"):
        plots.patterns(crowd)


def test_the_unit_is_named_where_it_is_known(results, tmp_path):
    def label(own):
        figure = plots.patterns(own, pipeline="LDA", show="course", width=85)
        return " ".join(figure.axes[0].get_ylabel().split())

    assert label(results) == "Pattern (µV per SD of score)"
    bare = epochs(1, "C4", "Oz")
    study = {"protocol": "k-fold", "pipelines": {"LDA": ["shrinkage-lda"]}, "patterns": True}
    unknown = discern.run(
        study, tmp_path, data=(bare.get_data(), bare.events[:, 2]), progress=False
    )
    assert label(unknown) == "Pattern (data units per SD of score)"


def test_another_librarys_theme_changes_nothing_but_the_font(results):
    def pixels():
        figure = plots.patterns(results, pipeline="CSP", width=85)
        figure.canvas.draw()
        return np.array(figure.canvas.buffer_rgba())

    plain = pixels()
    with plt.rc_context({"xtick.major.size": 9, "axes.grid": True, "patch.edgecolor": "w"}):
        np.testing.assert_array_equal(pixels(), plain)
    with plt.rc_context({"font.family": "monospace"}):
        figure = plots.patterns(results, pipeline="CSP", width=85)
        assert figure.axes[-1].xaxis.label.get_fontfamily() == ["monospace"]
