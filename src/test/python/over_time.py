"""Decoding over time by MNE, and confusion matrices and ROC curves by scikit-learn."""

import numpy as np
from mne.decoding import SlidingEstimator, cross_val_multiscore
from reference import save
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import confusion_matrix, roc_auc_score, roc_curve
from sklearn.model_selection import KFold

BINS = 50


def bins(positive, score):
    """The mean height of the ROC curve in each bin, from the middles of its straight pieces."""
    fpr, tpr, _ = roc_curve(positive, score)
    edges = np.union1d(fpr, np.linspace(0, 1, BINS + 1))
    middles = (edges[1:] + edges[:-1]) / 2
    areas = np.diff(edges) * np.interp(middles, fpr, tpr)
    return BINS * np.bincount(np.minimum(BINS * middles, BINS - 1).astype(int), areas)


rng = np.random.default_rng(1)
folds = KFold(3)
studies = []
for classes in 2, 3:
    y = np.arange(54) % classes
    x = np.round(rng.normal(size=(54, 2, 4)), 2)
    x[:, 0, 1:3] += y[:, None]
    lda = LinearDiscriminantAnalysis()
    metric = "roc_auc" if classes == 2 else "accuracy"
    sliding = SlidingEstimator(lda, scoring=metric, verbose=False)
    counts, curves, areas = 0, [], []
    for train, test in folds.split(x):
        lda.fit(x[train, :, 1], y[train])
        counts += confusion_matrix(y[test], lda.predict(x[test, :, 1]))
        p = lda.predict_proba(x[test, :, 1])
        positives = [1] if classes == 2 else range(classes)
        curves.append([bins(y[test] == k, p[:, k]) for k in positives])
        areas.append(roc_auc_score(y[test], p[:, 1] if classes == 2 else p, multi_class="ovr"))
    studies.append(
        {
            "x": x.ravel(order="F"),
            "y": y,
            "scores": cross_val_multiscore(sliding, x, y, cv=folds, verbose=False),
            "counts": counts.ravel(),
            "curves": np.mean(curves, axis=0),
            "area": np.mean(areas),
        }
    )

labels = rng.choice(2, 70, p=[0.8, 0.2])
tied = np.round(rng.normal(size=70) + labels)
save(
    "over_time",
    {
        "studies": studies,
        "tied": {"labels": labels, "scores": tied, "bins": bins(labels, tied)},
    },
)
