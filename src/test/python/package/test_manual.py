"""The manual's Python examples and its download, as they are printed."""

import os
import re
import shlex
import subprocess
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from importlib.resources import files
from pathlib import Path

import mne
import numpy as np
import pytest
from mne.datasets.eegbci.eegbci import EEGMI_URL

import discern

DOCS = Path(__file__).parents[4] / "docs"


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", (DOCS / f"{page}.md").read_text())


def write_imagery(file, seed):
    """15 trials, in which C3 is stronger after T1 and C4 after T2. Names are padded with dots."""
    names = ["C3", "C4", "Fc3", "Fc4", "C5", "C1", "Cz", "C2", "C6", "Cp3", "Cp4", "Oz"]
    names = [name.ljust(4, ".") for name in names]
    x = np.random.default_rng(seed).normal(size=(len(names), 16, 640)) * 1e-5
    x[0, 0::2] *= 2
    x[1, 1::2] *= 2
    raw = mne.io.RawArray(x.reshape(len(names), -1), mne.create_info(names, 160, "eeg"))
    raw.set_annotations(mne.Annotations(4 * np.arange(15), 4, (["T1", "T2"] * 8)[:15]))
    raw.export(file)


@pytest.fixture
def recordings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("eeg").mkdir()
    for run in 4, 8, 12:
        write_imagery(f"eeg/S001R{run:02}.edf", run)


def test_the_python_page_goes_from_epochs_to_a_model(recordings):
    names = {}
    exec(blocks("python", "python")[0], names)
    summary, scores = names["results"].summary, names["scores"]
    assert set(summary["pipeline"]) == {"CSP", "tangent space"}
    assert summary.groupby("metric")["mean"].min()["auc"] > 0.9
    assert list(scores["predicted"]) == (["left", "right"] * 8)[:15]
    again = discern.load("best.model").predict(names["read_epochs"]("12"))
    assert list(again["score"]) == list(scores["score"])


@pytest.mark.slow
def test_the_python_page_adds_an_estimator(recordings):
    names = {}
    exec("\n".join(blocks("python", "python")[:2]), names)
    scores = names["results"].scores
    assert set(scores["pipeline"]) == {"CSP", "tangent space", "MDM"}
    assert (scores["auc"] > 0.9).all()


@pytest.mark.slow
def test_the_guide_downloads_from_the_addresses_that_mne_uses(tmp_path):
    """A local server stands in for PhysioNet, with the paths of MNE's list of its files."""
    *command, address = shlex.split(blocks("guide", "sh")[0].replace("\\\n", ""))
    assert address.startswith(EEGMI_URL)
    listed = files("mne").joinpath("data", "eegbci_checksums.txt").read_text()
    paths = re.findall(r"S00[123]/\w+R(?:04|08|12)\.edf(?=\s)", listed)
    assert len(paths) == 9
    for path in paths:
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_text(path)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        local = f"http://127.0.0.1:{server.server_port}/{address.removeprefix(EEGMI_URL)}"
        direct = {**os.environ, "no_proxy": "*"}
        subprocess.run([*command, local], cwd=tmp_path, env=direct, check=True)
        server.shutdown()
    fetched = {file.name: file.read_text() for file in (tmp_path / "eeg").iterdir()}
    assert fetched == {Path(path).name: path for path in paths}
