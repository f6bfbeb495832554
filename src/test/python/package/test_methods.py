"""The Methods text of studies that come from Python, and its references."""

import re

import discern_descriptions
import mne
import numpy as np
import pybtex.database
import pyriemann
import sklearn
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from sklearn.ensemble import VotingClassifier
from sklearn.feature_selection import SelectKBest, mutual_info_classif
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

import discern

PICKLE = {"kind": "pickle", "name": ""}


def test_epochs_tell_their_history_and_estimators_their_classes(tmp_path):
    with mne.use_log_level("error"):
        signal = np.random.default_rng(1).normal(0, 1e-5, (3, 8400))
        raw = mne.io.RawArray(signal, mne.create_info(["C3", "Cz", "C4"], 200, "eeg"))
        raw.set_annotations(mne.Annotations(np.arange(1, 41), 0, ["a", "b"] * 20))
        raw.filter(1, 15).set_eeg_reference("average")
        epochs = mne.Epochs(raw, tmin=-0.2, tmax=0.5, decim=4, preload=True)
    svc = {"factory": "sklearn.svm:SVC", "parameters": {"C": "$c", "gamma": "scale"}}
    study = {
        "grid": {"c": [0.5, 2]},
        "protocol": {"type": "k-fold", "folds": 2},
        "pipelines": {"SVM": ["log-variance", {"python": svc}], "ours": ["xdawn", "toeplitz-lda"]},
    }
    mine = make_pipeline(Covariances("oas"), TangentSpace(), LogisticRegression(C=0.1))
    text = discern.run(study, tmp_path, data=epochs, pipelines={"mine": mine}).methods
    for fact in (
        "passed from Python and sampled at 50 Hz",
        "3 channels (C3, Cz, C4)",
        "a high-pass at 1 Hz, a low-pass at 15 Hz, an original sampling rate of 200 Hz",
        "a change of reference and a baseline correction from −0.2 to 0 s",
        "from −0.2 to 0.5 s relative to the event). An epoch had 36 samples",
        "Covariances(estimator='oas'), then TangentSpace(), then LogisticRegression(C=0.1)",
        "SVC(C=0.5) or SVC(C=2)",
        f"scikit-learn {sklearn.__version__} (Pedregosa et al., 2011)",
        f"pyriemann {pyriemann.__version__}",
    ):
        assert fact in text
    assert ".pkl" not in text and "pandas" not in text

    works = pybtex.database.parse_file(tmp_path / "references.bib").entries.values()
    listed = {(w.persons["author"][0].last_names[0], w.fields.get("year", "n.d.")) for w in works}
    cited = re.findall(r"([A-Z]\w+)(?: et al\.| and [A-Z]\w+)?(?:, | \()(\d{4}|n\.d\.)", text)
    assert listed == set(cited) and len(listed) == len(works) > 8


def test_nested_estimators_have_only_the_settings_that_differ():
    search = GridSearchCV(SVC(kernel="linear"), {"C": np.logspace(-1, 0, 2)}, cv=StratifiedKFold(3))
    inner = make_pipeline(SelectKBest(mutual_info_classif), "passthrough", search)
    text, modules = discern_descriptions.describe(
        VotingClassifier([("a", inner), ("b", LogisticRegression(C=1))]), PICKLE, {}
    )
    assert text == (
        "VotingClassifier(estimators=[('a', Pipeline(SelectKBest(score_func=mutual_info_classif),"
        " GridSearchCV(cv=StratifiedKFold(n_splits=3), estimator=SVC(kernel='linear'),"
        " param_grid={'C': [0.1, 1]}))), ('b', LogisticRegression())])"
    )
    assert "sklearn" in modules


def test_a_plain_class_and_a_function_show_their_arguments():
    class Net:
        def __init__(self, depth=2, rate=0.1, weights=None):
            self.depth, self.rate, self.weights = depth, rate, weights

    target = {"kind": "file", "name": "make"}
    text, _ = discern_descriptions.describe(Net(4, weights=np.ones((9, 9))), target, {"size": "S"})
    assert text == "Net(depth=4, weights=an array of shape (9, 9)) made by make(size='S')"


def test_a_pipeline_of_moabb_has_its_search():
    file = {"pipeline": [], "param_grid": {"svc__C": [1, 10]}}
    search = GridSearchCV(make_pipeline(TangentSpace(), SVC()), file["param_grid"])
    text, modules = discern_descriptions.describe(search, {"kind": "moabb"}, file)
    assert text.startswith("TangentSpace(), then SVC() (with {'svc__C': [1, 10]} searched by")
    assert {"pyriemann", "sklearn"} <= modules
