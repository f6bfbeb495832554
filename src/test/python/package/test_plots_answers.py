"""Confusion matrices and ROC curves, against scikit-learn's of the stored predictions."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from legibility import faults, millimetres, words
from sklearn.metrics import confusion_matrix, roc_auc_score

import discern
from discern import plots

pytestmark = pytest.mark.usefixtures("closing_figures")


def run(folder, names, each):
    random = np.random.default_rng(2)
    y = np.tile(np.arange(len(names)), each)
    x = random.normal(size=(len(y), 6)) + random.normal(size=(len(names), 6))[y]
    study = {
        "protocol": {"type": "holdout", "train": 0.5},
        "pipelines": {"kNN": ["knn"], "LDA": ["shrinkage-lda"]},
        "predictions": True,
    }
    return discern.run(study, folder, data=(x, np.array(names)[y]), progress=False)


@pytest.fixture(scope="module")
def three(tmp_path_factory):
    names = ["$both$ feet", "imagined movement of the left hand", "rest"]
    return run(tmp_path_factory.mktemp("three"), names, 40)


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    return run(tmp_path_factory.mktemp("keys"), [f"key {n:02}" for n in range(32)], 12)


def expected(results, pipeline, **options):
    rows = results.predictions.query("pipeline == @pipeline")
    return confusion_matrix(rows["label"], rows["predicted"], **options)


@pytest.mark.parametrize("study", ["three", pytest.param("keys", marks=pytest.mark.slow)])
def test_rows_are_the_true_classes(study, request):
    results = request.getfixturevalue(study)
    figure = plots.confusion(results, width=85)
    for panel, name in zip(figure.axes[:-1], results.pipelines, strict=True):
        assert panel.get_title() == name
        shares = expected(results, name, normalize="true")
        np.testing.assert_allclose(panel.collections[0].get_array().reshape(shares.shape), shares)
    assert faults(figure) == [] and millimetres(figure)[1] < 230
    assert {"True class", "Predicted class"} <= set(words(figure))
    # Jupyter crops a figure to this box, so it must hold the colour bar's label.
    assert figure.get_tightbbox().y0 < 0.1
    named = len(figure.axes[0].get_yticklabels())
    assert (named, "One class in 2 is named" in words(figure)) in [(3, False), (16, True)]


def test_an_ax_gets_the_leader_with_numbers_in_its_cells(three):
    leader = three.winners["pipeline"].iloc[0]
    figure, ax = plt.subplots(figsize=(3.35, 3))
    plots.confusion(three, ax=ax, counts=True)
    assert ax.get_title() == f"{leader}\n1 of 2 pipelines"
    cells = {text.get_position()[::-1]: int(text.get_text()) for text in ax.texts}
    assert cells == dict(np.ndenumerate(expected(three, leader)))
    assert "$both$ feet" in words(figure) and faults(figure) == []


def test_a_curve_encloses_its_class_s_auc(three):
    figure = plots.roc(three, pipeline="LDA")
    rows = three.predictions.query("pipeline == 'LDA'")
    scores = np.exp(rows.filter(like="score_"))
    curves = {line.get_label(): line.get_xydata() for line in figure.axes[0].lines}
    x, y = curves["rest"].T
    area = roc_auc_score(rows["label_name"] == "rest", scores["score_rest"] / scores.sum(axis=1))
    assert np.sum(np.diff(x) * (y[1:] + y[:-1]) / 2) == pytest.approx(area)
    assert f"rest (AUC {area:.2f})" in words(figure) and faults(figure) == []

    (panel,) = plots.roc(three, class_name="rest").axes
    assert [line.get_label() for line in panel.lines[:2]] == ["kNN", "LDA"]
    np.testing.assert_array_equal(panel.lines[1].get_xydata(), curves["rest"])
    np.testing.assert_array_equal(
        plots.roc(three).axes[0].lines[1].get_xydata(), curves["mean of the classes"]
    )


def test_many_pipelines_fit_a_column(crowd):
    assert faults(plots.roc(crowd, width=85)) == []


@pytest.mark.parametrize("draw", [plots.confusion, plots.roc])
def test_an_older_folder_says_what_it_lacks(draw):
    with pytest.raises(ValueError, match="run the study into a new folder"):
        draw(Path(__file__).parents[2] / "resources/released/0.2.0/results/combined")
