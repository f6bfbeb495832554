"""The figures of scores: they show the tables' numbers, and are fit for a journal's column."""

import inspect
import io
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from legibility import faults, millimetres, words
from matplotlib.backends.backend_pdf import PdfPages

import discern
from discern import plots

RELEASED = Path(__file__).parents[2] / "resources" / "released" / "0.2.0" / "results"
COMBINED = RELEASED / "combined"
OF_SCORES = [plots.scores, plots.subjects, plots.differences, plots.forest, plots.calibration]

pytestmark = pytest.mark.usefixtures("closing_figures")


def marks(panel):
    """The values of a panel of rows, and the ends of their intervals."""
    bars, dots = panel.collections[-2:]
    return np.c_[dots.get_offsets()[:, 0], [segment[:, 0] for segment in bars.get_segments()]]


def test_every_function_takes_an_ax_or_a_width():
    for _, function in inspect.getmembers(plots, inspect.isfunction):
        assert {"ax", "width"} <= set(inspect.signature(function).parameters)


@pytest.mark.parametrize("draw", OF_SCORES)
def test_a_crowded_study_fits_a_column(crowd, draw):
    figure = draw(crowd, width=85)
    assert faults(figure) == []
    wide, high = millimetres(figure)
    assert wide == pytest.approx(85) and high < 230
    assert all(panel.get_xlabel()[0].isupper() for panel in figure.axes)


@pytest.mark.slow
@pytest.mark.parametrize("draw", [*OF_SCORES, plots.speller])
def test_a_released_folder_fits_a_column_or_an_ax(draw):
    assert faults(draw(COMBINED, width=85)) == []
    for layout in None, "constrained":
        figure, (ax, other) = plt.subplots(1, 2, figsize=(6.7, 2.8), layout=layout)
        before = plt.get_fignums()
        assert draw(str(COMBINED), ax=ax) is figure
        assert ax.has_data() and not other.has_data() and plt.get_fignums() == before
        ax.set_title("A")
        assert faults(figure) == []


def test_the_check_sees_small_cut_and_overlapping_text():
    figure = plt.figure()
    figure.text(0.5, 0.5, "small", size=6)
    figure.text(0.5, 0.5, "over")
    figure.text(0.99, 0.1, "cut")
    assert faults(figure) == [
        "'small' has 6.0 points",
        "'cut' is cut off",
        "'small' overlaps 'over'",
    ]


def test_lines_are_the_means_and_differ_without_their_colours(crowd):
    (panel,) = plots.scores(crowd, "error").axes
    lines = {line.get_label(): line for line in panel.lines}
    means = crowd.metric("error", table="summary_across_subjects")
    for name, rows in means.groupby("pipeline"):
        assert lines[name].get_xydata().tolist() == rows[["train_size", "mean"]].values.tolist()
    assert len({lines[name].get_marker() for name in crowd.pipelines}) == 13
    assert set(crowd.pipelines) <= {w.replace("_ ", "_") for w in words(panel.figure)}
    assert (panel.get_xlabel(), panel.get_ylabel()) == ("Training trials", "Error (proportion)")

    (alone,) = plots.curves(crowd, "train_size", "error", pipeline="shrinkage 3", subject=7)
    own = crowd.metric("error").query("pipeline == 'shrinkage 3' and subject == '7'")
    assert list(alone.lines[0].get_ydata()) == list(own["mean"])
    assert alone.lines[0].get_marker() == lines["shrinkage 3"].get_marker()


def test_subjects_are_followed_by_their_mean(crowd):
    (panel,) = plots.subjects(crowd, pipeline="LDA").axes
    rows = pd.concat([crowd.summary, crowd.summary_across_subjects])
    rows = rows.query("metric == 'auc' and pipeline == 'LDA' and train_size == 48")
    assert marks(panel).tolist() == rows[["mean", "ci_low", "ci_high"]].values.tolist()
    assert [t.get_text() for t in panel.get_yticklabels()] == list(rows["subject"].fillna("Mean"))
    assert "48 training trials" in words(panel.figure)


def test_one_pipeline_is_set_against_each_other_one(crowd):
    name = "shrinkage 0"
    (panel,) = plots.differences(crowd, pipeline=name, train_size=12).axes
    pairs = crowd.comparisons.query("metric == 'auc' and train_size == 12")
    pairs = pairs.set_index(["pipeline_a", "pipeline_b"])
    drawn = dict(zip([t.get_text() for t in panel.get_yticklabels()], marks(panel), strict=True))
    assert len(drawn) == 12 and panel.get_xlabel().endswith(f"{name} − other")
    ahead, behind = pairs.loc[name, "LDA"], pairs.loc["shrinkage 6", name]
    assert list(drawn["LDA"]) == list(ahead[["difference", "ci_low", "ci_high"]])
    assert list(-drawn["shrinkage 6"]) == list(behind[["difference", "ci_high", "ci_low"]])
    filled = (panel.collections[-1].get_facecolors()[:, :3] < 1).any(axis=1)
    assert filled.sum() == (pairs["verdict"] == "different")[[name in p for p in pairs.index]].sum()


def test_a_forest_of_one_data_set_has_its_subjects(crowd):
    (panel,) = plots.forest(crowd, "shrinkage 6", "LDA", train_size=24).axes
    rows = pd.concat([crowd.comparisons_by_subject, crowd.comparisons]).query(
        "metric == 'auc' and train_size == 24"
    )
    rows = rows.query("pipeline_a == 'shrinkage 6' and pipeline_b == 'LDA'")
    assert marks(panel).tolist() == rows[["difference", "ci_low", "ci_high"]].values.tolist()


def test_costs_and_selections_are_the_stored_ones(crowd):
    (panel,) = plots.calibration(crowd, 0.8).axes
    costs = crowd.calibration.query("subject.isna() and target_score == 0.8")
    drawn = panel.collections[-1].get_offsets()[:, 0]
    np.testing.assert_array_equal(drawn, costs["trials_needed"].dropna())

    rows = discern.open(COMBINED).speller_across_subjects.query("dataset == 'north'")
    rows = rows.query("pipeline == 'LDA' and train_size == train_size.max()")
    for value in "accuracy", "bits_per_minute":
        (panel,) = plots.speller(COMBINED, value, dataset="north", pipeline="LDA").axes
        assert panel.lines[0].get_xydata().tolist() == rows[["rounds", value]].values.tolist()


def test_what_is_left_out_is_said(crowd):
    assert "of 78 pairs, those with" in " ".join(words(plots.differences(crowd)))
    _, ax = plt.subplots()
    plots.scores(COMBINED, ax=ax)
    assert "dataset = north" in ax.get_title()
    assert "1 of 2 panels: choose dataset for others" in ax.get_title()
    _, ax = plt.subplots(figsize=(3.3, 2))
    with pytest.warns(UserWarning, match="ax is too low"):
        plots.subjects(crowd, pipeline="LDA", ax=ax)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"metric": "acc"}, "no metric 'acc' here. .*Choose from: auc, error"),
        ({"pipeline": "LDB"}, "no pipeline 'LDB' here. Did you mean 'LDA'"),
        ({"subject": 21}, "no subject 21 here. Choose from: 1, 2"),
        ({"train_size": 13}, "Choose from: 12, 24, 48"),
        ({"trainsize": 12}, "Did you mean 'train_size'"),
        ({"x": "time"}, "no axis 'time'"),
        ({"width": 3.35}, "millimetres"),
    ],
)
def test_a_wrong_argument_is_named(crowd, arguments, message):
    with pytest.raises(ValueError, match=message):
        plots.scores(crowd, **arguments)
    assert not plt.get_fignums()


def test_saved_text_stays_editable_and_settings_stay_the_users(crowd):
    before = dict(plt.rcParams)
    figure = plots.scores(crowd, pipeline=crowd.pipelines[3])
    svg, pdf, pages = io.StringIO(), io.BytesIO(), io.BytesIO()
    figure.savefig(svg, format="svg")
    figure.savefig(pdf, format="pdf")
    assert r">_a $\frac$ b</text>" in svg.getvalue()
    assert b"/FontFile2" in pdf.getvalue() and b"/Type3" not in pdf.getvalue()
    # Text that is encoded for one kind of font and gets the other would be garbled.
    with PdfPages(pages) as book:
        book.savefig(figure)
    assert dict(plt.rcParams) == before


def test_rows_are_drawn_as_they_were(crowd):
    rows = crowd.metric("auc").query("subject in ['2', '1'] and pipeline.str.len() < 12")
    drawn = plots.curves(rows, "train_size", "my score", by=["subject"], dashed=["LDA"], width=85)
    assert [panel.get_ylabel() for panel in drawn] == ["my score"] * 2
    assert [line.get_linestyle() for line in drawn[0].lines] == ["--"] + ["-"] * 7
    assert list(drawn[1].lines[0].get_ydata()) == list(rows.query("subject == '2'")["mean"][:3])
    assert faults(drawn[0].figure) == []

    rows = crowd.metric("auc").query("subject == '1' and train_size == 12")
    (named,) = plots.curves(rows, "pipeline", "AUC")
    assert len(named.get_xticklabels()) == 13 and faults(named.figure) == []

    figure, parts = plots.panels(COMBINED)
    assert [set(rows["dataset"]) for _, rows in parts] == [{"north"}, {"south"}]
    assert faults(figure) == []
    panel = parts[0][0]
    panel.set(xscale="log", xlim=(1, 100), xlabel="$n$")
    assert all(text.get_parse_math() for text in [panel.xaxis.label, *panel.get_xticklabels()])


@pytest.mark.slow
def test_a_folder_without_verdicts_or_chance_levels_is_drawn():
    for folder in (RELEASED.parents[1] / "results").iterdir():
        if (folder / "outline.json").is_file():
            for draw in plots.scores, plots.differences:
                assert (figure := draw(folder)) is None or faults(figure) == []


def test_the_manuals_page_runs(tmp_path, monkeypatch):
    page = (Path(__file__).parents[4] / "docs" / "paper.md").read_text("utf-8")
    shutil.copytree(COMBINED, tmp_path / "results" / "mine")
    monkeypatch.chdir(tmp_path)
    names = {}
    with plt.rc_context():
        for block in page.split("```python\n")[1:]:
            exec(block.split("```")[0], names)
    assert faults(names["figure"]) == []
    assert {"scores.pdf", "scores.tex"} <= {file.name for file in tmp_path.iterdir()}


def test_the_bars_of_a_few_curves_do_not_hide_each_other(crowd):
    (panel,) = plots.scores(crowd, pipeline=crowd.pipelines[:3]).axes
    bars = [own for own in panel.collections if hasattr(own, "get_segments")]
    places = {own.get_transform().transform(own.get_segments()[0])[0, 0] for own in bars}
    assert len(places) == 3


def test_the_earliest_folder_has_differences():
    results = discern.open(Path(__file__).parents[2] / "resources" / "format-1")
    assert plots.differences(results).axes
    assert "Tests: sign-flip." in results.to_latex("comparisons")
