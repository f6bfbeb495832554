"""Scores along an axis of the grid, with the stretches that the engine found above chance."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from legibility import faults, words

import discern
from discern import plots

pytestmark = pytest.mark.usefixtures("closing_figures")


def run(folder, **study):
    """Two subjects whose classes differ from 0.2 to 0.4 s, in the first channel alone."""
    random = np.random.default_rng(3)
    y = np.arange(60) % 2
    x = random.normal(size=(2, 60, 2, 30))
    x[:, y == 1, 0, 10:20] += 1.5
    study = {"data": {"sample-rate": 50}, "protocol": {"type": "k-fold", "folds": 3}, **study}
    study["metrics"] = ["auc"]
    return discern.run(study, folder, data={"a": (x[0], y), "b": (x[1], y)}, progress=False)


@pytest.fixture(scope="module")
def over_time(tmp_path_factory):
    pipelines = {"LDA": ["shrinkage-lda"], "mean": ["nearest-mean"]}
    return run(
        tmp_path_factory.mktemp("time"), pipelines=pipelines, patterns=True, **{"over-time": 0.04}
    )


def bars(panel):
    return sorted(
        list(line.get_xdata()) for line in panel.lines if line.get_gid() == "above-chance"
    )


@pytest.mark.parametrize("subject", [None, "b"])
def test_time_is_a_line_with_the_stored_stretches(over_time, subject):
    figure = plots.scores(over_time, subject=subject)
    (panel,) = figure.axes
    means = (
        over_time.summary.query("subject == 'b'") if subject else over_time.summary_across_subjects
    )
    means = means.query("pipeline == 'LDA'")
    assert panel.lines[0].get_xydata().tolist() == means[["time", "mean"]].values.tolist()
    stretches = over_time.above_chance
    stretches = stretches[stretches["subject"].fillna("all") == (subject or "all")]
    assert bars(panel) == sorted(stretches[["first", "last"]].values.tolist())
    assert sum(first < 0.25 and last > 0.35 for first, last in bars(panel)) == 2
    assert panel.get_xlabel() == "Time (s)"
    assert {"above chance", "chance level"} <= set(words(figure)) and faults(figure) == []


def test_a_difference_over_time_is_a_line_too(over_time):
    figure = plots.differences(over_time)
    line, _, rings = figure.axes[0].lines
    pairs = over_time.comparisons
    assert line.get_xydata().tolist() == pairs[["time", "difference"]].values.tolist()
    assert list(rings.get_xdata()) == list(pairs.query("verdict == 'different'")["time"])
    assert "mean − LDA" in words(figure) and faults(figure) == []


@pytest.mark.parametrize("subject", [None, "b"])
@pytest.mark.parametrize("draw", [plots.confusion, plots.roc, plots.patterns])
def test_a_figure_of_one_window_takes_the_best(over_time, draw, subject):
    means = (
        over_time.summary.query("subject == 'b'") if subject else over_time.summary_across_subjects
    )
    time = means["time"][means["mean"].idxmax()]
    assert 0.2 < time < 0.4
    figure, chosen = draw(over_time, subject=subject), draw(over_time, subject=subject, time=time)
    note = " ".join(figure.get_suptitle().lower().split())
    assert f"time = {time:g} s, the best of 15 windows" in note
    assert "best" not in chosen.get_suptitle()
    figure.suptitle("")
    chosen.suptitle("")
    assert words(figure) == words(chosen)


def test_too_few_subjects_for_a_verdict_are_named(over_time, crowd):
    reason = "With 2 subjects, no difference can be significant"
    assert reason in words(plots.differences(over_time))
    assert reason in over_time.to_latex("comparisons")
    assert "can be significant" not in crowd.to_latex("comparisons", "auc", width=180)


def test_the_table_of_stretches_does_not_call_them_comparisons(over_time):
    latex = over_time.to_latex("above_chance")
    assert "one-sided" in latex and "two-sided" not in latex and "any time" not in latex


def test_a_part_of_the_axis_has_only_its_own_stretches(over_time):
    _, ax = plt.subplots()
    plots.scores(over_time, ax=ax, pipeline="mean", time=[0.26, 0.3])
    assert bars(ax) == [pytest.approx([0.26, 0.3])]


@pytest.mark.slow
def test_pairs_stand_at_their_middles_and_other_axes_get_panels(tmp_path):
    grid = {"window": [[0.4, 0.6], [0, 0.2], [0.2, 0.4]], "width": [1, 2]}
    steps = [{"crop": "$window"}, {"bin-means": "$width"}, "lda"]
    results = run(tmp_path, grid=grid, pipelines={"LDA": steps})

    first, _ = plots.scores(results, width=85).axes
    assert first.get_title() == "width = 1" and faults(first.figure) == []
    assert list(first.lines[0].get_xdata()) == pytest.approx([0.1, 0.3, 0.5])
    assert np.argmax(first.lines[0].get_ydata()) == 1
    assert bars(first) == [pytest.approx([0.3, 0.3])]

    (panel,) = plots.scores(results, x="width", window=[0, 0.2]).axes
    assert list(panel.lines[0].get_xdata()) == [1, 2]
    assert "nowhere above chance" in words(panel.figure)
    assert len(plots.scores(results, grid={"width": 2}).axes) == 1
