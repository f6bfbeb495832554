"""A study with several data sets, as the package shows it."""

import matplotlib.pyplot as plt
import pytest

import discern
from discern import plots


def test_tables_figures_and_the_export_keep_the_data_sets_apart(tmp_path):
    drawn = {"simulate": "gaussian", "variables": 4, "distance": 1}
    study = {
        "datasets": {
            "$a$": {**drawn, "subjects": 3, "epochs": 60},
            "one": {**drawn, "epochs": 90},
        },
        "protocol": {"type": "k-fold", "folds": 3},
        "pipelines": {"LDA": ["lda"], "near": ["knn"]},
    }
    results = discern.run(study, tmp_path, progress=False)

    assert results.datasets == ["$a$", "one"]
    assert results.to_moabb("auc").groupby("dataset").size().to_dict() == {"$a$": 6, "one": 2}
    titles = [panel.get_title() for panel in plots.scores(results).axes]
    assert titles == ["dataset = $a$", "dataset = one"]
    (panel,) = plots.forest(results, "LDA", "near", "auc").axes
    labels = [label.get_text() for label in panel.get_yticklabels()]
    assert labels == ["$a$ (3)", "one (1)", "all together (4)"]
    stored = results.meta_analysis.query("metric == 'auc'")["difference"]
    assert list(panel.collections[-1].get_offsets()[:, 0]) == pytest.approx(list(-stored))
    plt.close("all")
