"""Bhattacharyya et al.'s Table II from SciPy, PyWavelets and scikit-learn.

Run it with the folder that holds graz/ as its argument.
"""

import sys
from pathlib import Path

import numpy as np
import pywt
from reference import save
from scipy import io, signal, stats
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier

folder = Path(sys.argv[1], "graz")
data = io.loadmat(folder / "dataset_BCIcomp1.mat") | io.loadmat(folder / "labels_data_set_iii.mat")
y = np.vstack([data["y_train"], data["y_test"]]).ravel()
x = np.dstack([data["x_train"], data["x_test"]]).T[:, [0, 2]]
x = signal.sosfiltfilt(signal.butter(4, [0.5, 30], "bandpass", fs=128, output="sos"), x)[..., 384:]
hertz, psd = signal.welch(x, 128, "hamming", 64, 32, 256, detrend=False)
bands = [(psd[:, 1] - psd[:, 0])[:, (hertz >= a) & (hertz <= b)] for a, b in [(8, 12), (18, 25)]]
sets = {
    "wavelet": pywt.wavedec(x, "db4", level=3)[1].reshape(280, -1),
    "psd": np.hstack(bands),
    "band-power": np.stack([band.sum(axis=1) * hertz[1] for band in bands], axis=1),
}
sets["all"] = np.hstack(list(sets.values()))

scores, tests = [], []
for name, features in sets.items():
    lda, qda = (GaussianNB(var_smoothing=0).fit(features[:140], y[:140]) for _ in range(2))
    lda.var_[:] = lda.class_prior_ @ lda.var_
    knn = KNeighborsClassifier(5).fit(features[:140], y[:140])
    for classifier, model in {"LDA": lda, "QDA": qda, "kNN": knn}.items():
        right = model.predict(features) == y
        scores.append([f"{name} {classifier}", right[140:].mean(), 1 - right[:140].mean()])
    values = features[140:] @ ((lda.theta_[0] - lda.theta_[1]) / lda.var_[0])
    test = stats.ttest_ind(values[y[140:] == 1], values[y[140:] == 2])
    miss = stats.ncf.cdf(stats.f.isf(0.05, 1, 138), 1, 138, test.statistic**2)
    tests.append(
        {"set": name, "count": features.shape[1], "x": [test.statistic, test.pvalue, miss]}
    )
rows = [dict(zip(["pipeline", "accuracy", "error"], row, strict=True)) for row in scores]
save("graz", {"scores": rows, "tests": tests})
