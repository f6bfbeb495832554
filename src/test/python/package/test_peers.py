"""PyTorch and MOABB."""

import json

import mne
import numpy as np
import pytest
from references import assert_as_plain_script
from scipy.signal import lfilter

import discern

pytestmark = pytest.mark.slow

FOLDS = {"protocol": {"type": "k-fold", "folds": 3}, "predictions": True}
BANK = """
name: bank
paradigms: [FilterBankSSVEP]
pipeline:
  - {name: ExtendedSSVEPSignal, from: moabb.pipelines}
  - {name: LogVariance, from: moabb.pipelines.features}
  - {name: GaussianNB, from: sklearn.naive_bayes}
"""
NET = """
class Net:
    def fit(self, X, y):
        import torch

        assert torch.get_num_threads() == 1
        layers = torch.nn.Flatten(), torch.nn.Dropout(0.2), torch.nn.Linear(X[0].size, 2)
        self.net = torch.nn.Sequential(*layers).double()
        optimizer = torch.optim.SGD(self.net.parameters(), 0.01)
        for _ in range(5):
            optimizer.zero_grad()
            torch.nn.functional.cross_entropy(self.net(torch.tensor(X)), torch.tensor(y)).backward()
            optimizer.step()

    def decision_function(self, X):
        import torch

        return self.net.eval()(torch.tensor(X))
"""


def test_a_network_gives_the_same_rows_on_one_core_and_on_two(tmp_path, erps, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.py").write_text(NET)
    study = {**FOLDS, "pipelines": {"net": {"python": "net.py:Net"}}}
    one, two = (discern.run(study, f"on{n}", data=erps, master=f"local[{n}]") for n in (1, 2))
    assert len(one.predictions) == 60
    assert one.predictions["score"].tolist() == two.predictions["score"].tolist()
    assert "torch" in one.record["environment"]


def test_a_moabb_data_set_is_what_its_paradigm_gives(tmp_path):
    from moabb.datasets.fake import FakeDataset
    from moabb.paradigms import LeftRightImagery
    from pyriemann.classification import MDM
    from pyriemann.estimation import Covariances
    from sklearn.pipeline import make_pipeline

    dataset = FakeDataset(["left_hand", "right_hand"], n_subjects=2, n_runs=1, seed=1)
    paradigm = LeftRightImagery()
    mdm = make_pipeline(Covariances(), MDM())
    study = {"protocol": {"type": "leave-one-out", "by": "session"}, "predictions": True}
    results = discern.run(study, tmp_path, pipelines={"mdm": mdm}, data=(dataset, paradigm))
    for subject in dataset.subject_list:
        x, labels, _ = paradigm.get_data(dataset, [subject])
        y = np.unique(labels, return_inverse=True)[1]
        assert_as_plain_script(results, "mdm", mdm, x, y, str(subject))


def test_moabbs_ssvep_classifiers_get_epochs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "CCA.yml").write_text(
        "pipeline: [{name: SSVEP_CCA, from: moabb.pipelines.classification}]"
    )
    hertz = np.array([21, 13, 17] * 10)
    waves = np.sin(2 * np.pi * hertz[:, None, None] * np.arange(256) / 128)
    x = waves + np.random.default_rng(1).normal(size=(30, 3, 256))
    study = {**FOLDS, "data": {"sample-rate": 128}, "pipelines": {"cca": {"moabb": "CCA.yml"}}}
    assert discern.run(study, data=(x, hertz)).scores["accuracy"].tolist() == [1, 1, 1]


def test_each_of_moabbs_classifiers_scores_as_in_its_own_benchmark(tmp_path, monkeypatch):
    import moabb
    from moabb.datasets.fake import FakeDataset
    from moabb.paradigms import SSVEP
    from moabb.pipelines.utils import parse_pipelines_from_directory
    from sklearn.base import ClassifierMixin

    class Flickering(FakeDataset):
        def _generate_raw(self, *arguments, **keys):
            raw = super()._generate_raw(*arguments, **keys)
            rate = raw.info["sfreq"]
            signal = lfilter([1], [1, -0.97], raw.get_data("eeg") / 2e-5)
            hertz = {code: float(name) for name, code in self.event_id.items()}
            for start, _, code in mne.find_events(raw, shortest_event=1):
                wave = np.sin(2 * np.pi * hertz[code] * np.arange(rate) / rate)
                signal[:, start : start + len(wave)] += np.outer([0.45, 0.3, 0.1], wave)
            raw._data[:3] = 1e-6 * signal
            return raw

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MNE_DATA", str(tmp_path))
    kinds = {
        name: kind
        for name, kind in vars(moabb.pipelines).items()
        if isinstance(kind, type) and issubclass(kind, ClassifierMixin)
    }
    assert len(kinds) >= 8
    (tmp_path / "files").mkdir()
    for name, kind in kinds.items():
        parameters = {"n_fbands": 2} if "n_fbands" in kind().get_params() else {}
        if name == "SSVEP_TRCA":
            # Its default solves a singular problem, whose answer changes with the data's last bit.
            parameters["estimator"] = "lwf"
        step = {"name": name, "from": "moabb.pipelines", "parameters": parameters}
        # MOABB tells by a pipeline's name whether to give it epochs and the classes' names.
        file = {"name": f"SSVEP CCA:{name}", "paradigms": ["SSVEP"], "pipeline": [step]}
        (tmp_path / f"files/{name}.yml").write_text(json.dumps(file))
    # As text, these sort otherwise than as numbers.
    dataset = Flickering(["9.5", "13", "17"], 2, 1, 1, paradigm="ssvep", seed=1, sfreq=256)
    dataset.interval = [0, 1]
    theirs = moabb.benchmark("files", ["CrossSession"], include_datasets=[dataset], n_jobs=1)

    study = {
        "protocol": {"type": "leave-one-out", "by": "session"},
        "pipelines": {name: {"moabb": f"files/{name}.yml"} for name in kinds},
    }
    results = discern.run({**study, "predictions": True}, "out", data=(dataset, SSVEP()))
    ours = results.scores
    epochs, labels, metadata = SSVEP().get_data(dataset, return_epochs=True)
    epochs.apply_function(lambda volts: volts * 1e6 * 1e-6)  # Rounded as in a study.
    first = (metadata["session"] == "0").to_numpy()
    for name in kinds:
        own = theirs[theirs["pipeline"] == f"SSVEP CCA:{name}"].sort_values("session")
        rows = ours[ours["pipeline"] == name]
        if name != "SSVEP_MsetCCA":  # It has the same weakness, and no parameter against it.
            np.testing.assert_allclose(rows["accuracy"], own["score"], atol=1e-6, err_msg=name)

        model = parse_pipelines_from_directory(f"files/{name}.yml")[0]["pipeline"]
        probabilities = model.fit(epochs[~first], labels[~first]).predict_proba(epochs[first][:12])
        tested = results.predictions.query("pipeline == @name and input_index < 12")
        scores = tested[[f"score_{label}" for label in np.unique(labels)]].to_numpy()
        np.testing.assert_array_equal(scores.argsort(), probabilities.argsort(), name)
        assert tested["predicted_name"].tolist() == list(model.predict(epochs[first][:12]))
    assert 0.5 < ours["accuracy"].mean() < 0.95


def test_a_filter_bank_file_gets_the_bands_that_moabb_gives_it(tmp_path, monkeypatch):
    from moabb.datasets.fake import FakeDataset
    from moabb.paradigms import FilterBankSSVEP
    from moabb.pipelines.utils import parse_pipelines_from_directory

    monkeypatch.chdir(tmp_path)
    (tmp_path / "bank.yml").write_text(BANK)
    bank = parse_pipelines_from_directory("bank.yml")[0]["pipeline"]
    dataset = FakeDataset(["13", "17"], n_subjects=1, n_runs=2, paradigm="ssvep", seed=1)
    sessions = {"type": "leave-one-out", "by": "session"}
    study = {
        "protocol": sessions,
        "predictions": True,
        "pipelines": {"bank": {"moabb": "bank.yml"}},
    }
    x, labels, metadata = FilterBankSSVEP().get_data(dataset)
    y = np.unique(labels, return_inverse=True)[1]
    assert x.ndim == 4
    results = discern.run(study, "set", data=(dataset, FilterBankSSVEP()))
    assert_as_plain_script(results, "bank", bank, x, y)
    results = discern.run(study, "arrays", data=(x, y, metadata))
    assert_as_plain_script(results, "bank", bank, x, y)
    with pytest.raises(discern.StudyError, match=r"bank\.yml is for a filter bank"):
        discern.run(study, "one band", data=(x[..., 0], y, metadata))
