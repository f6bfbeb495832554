"""A curve that is continued beyond its pilot, as the package shows it."""

import matplotlib.pyplot as plt
import pytest

import discern
from discern import plots


def test_the_figure_continues_each_mean_curve(tmp_path):
    drawn = {"simulate": "gaussian", "variables": 10, "epochs": 200}
    study = {
        "datasets": {"one": drawn, "three": {**drawn, "subjects": 3}},
        "protocol": {"type": "learning-curve", "train-sizes": [20, 40]},
        "pipelines": {"shrinkage": ["shrinkage-lda"]},
        "metrics": ["auc"],
        "extrapolate": [160, 4000],
    }
    results = discern.run(study, tmp_path, progress=False)

    rows = results.extrapolations
    assert set(rows.query("train_size == 4000")["status"]) == {"declined"}
    means = rows.query("train_size == 160 and (subject.isna() or dataset == 'one')")
    for panel, mean in zip(plots.scores(results).axes, means["mean"], strict=True):
        (line,) = [line for line in panel.lines if line.get_linestyle() == "--"]
        assert list(line.get_xdata()) == [40, 160]
        assert list(line.get_ydata())[-1] == pytest.approx(mean)
    plt.close("all")
