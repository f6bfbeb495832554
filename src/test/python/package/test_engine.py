"""The engine that a process keeps running: its pipes, its life, and what calls leave behind."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from test_stopping import is_running, wait_until

import discern
from discern import _requests

STUDY = {"protocol": {"type": "k-fold", "folds": 2}, "pipelines": {"lda": ["lda"]}}
LAB = """
import os

class Signed:
    def fit(self, X, y):
        self.sign = {sign} * int(os.environ["LAB_SIGN"]) * int(open("sign.txt").read())

    def decision_function(self, X):
        return self.sign * X[:, 0]
"""


def echo(values=None, **arguments):
    return _requests.call("echo", values=np.zeros(1) if values is None else values, **arguments)


def engine_pid():
    return echo()["pid"]


def rows(gap, count=40):
    """Two classes that the first of two features tells apart by this gap."""
    y = np.arange(count) % 2
    x = np.random.default_rng(0).normal(size=(count, 2))
    x[:, 0] += gap * (y - 0.5)
    return x, y


def accuracy(results):
    return results.scores["accuracy"].mean()


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "values",
    [
        np.array([np.nan, np.inf, -0.0, 5e-324]),
        np.arange(24, dtype=">f4").reshape(2, 3, 4).T[::2],
        np.array([[-3, 2**40]]),
        np.zeros((3, 0)),
        np.random.default_rng(0).normal(size=(700, 1000)),
    ],
)
def test_arrays_come_back_as_they_went(values):
    np.testing.assert_array_equal(echo(values)["values"], values.astype(float), strict=True)


def test_each_thread_gets_its_own_replies():
    def ask(number):
        kept = echo(np.full(number * 100, number), keep=True)["kept"]
        return echo(kept=kept)["values"].tolist() == [number] * (number * 100)

    with ThreadPoolExecutor(8) as threads:
        assert all(threads.map(ask, range(200)))


def test_a_faulty_request_leaves_the_engine_running():
    before = engine_pid()
    with pytest.raises(discern.StudyError, match="values: this must be an array of float64"):
        echo(b"text")
    with pytest.raises(discern.RunError, match="no request nonsense"):
        _requests.call("nonsense")
    with pytest.raises(discern.StudyError, match="unknown classifier"):
        discern.run(STUDY | {"pipelines": {"a": ["ldaa"]}}, data=rows(1))
    assert engine_pid() == before and not os.listdir()


def test_calls_without_a_folder_keep_their_results_apart():
    first = discern.run(STUDY, data=rows(50))
    other_data = discern.run(STUDY, data=rows(0))
    other_method = discern.run(STUDY | {"pipelines": {"qda": ["qda"]}}, data=rows(50))
    assert first.folder == Path("results/study").absolute()
    assert accuracy(first) == 1 and accuracy(other_data) < 0.75
    assert set(first.summary["pipeline"]) == {"lda"}
    assert set(other_method.scores["pipeline"]) == {"qda"}
    assert discern.run(STUDY, data=rows(0)).folder == other_data.folder


def test_a_named_study_extends_its_folder_if_it_can():
    named = STUDY | {"name": "mine"}
    discern.run(named, data=rows(50))
    extended = discern.run(named, data=rows(50), pipelines={"qda": ["qda"]})
    assert extended.folder.name == "mine" and extended.pipelines == ["lda", "qda"]
    assert discern.run(named, data=rows(0)).folder.name.startswith("mine-")


def test_threads_run_studies_at_once():
    with ThreadPoolExecutor(4) as threads:
        scores = list(
            threads.map(lambda gap: accuracy(discern.run(STUDY, data=rows(gap))), [50, 0] * 2)
        )
    assert scores[0] == scores[2] == 1 and scores[1] == scores[3] < 0.75


def test_a_call_sees_the_code_folder_and_variables_of_its_own_time(tmp_path, monkeypatch):
    def score(folder, in_code, in_variable, in_file):
        (tmp_path / folder).mkdir(exist_ok=True)
        monkeypatch.chdir(tmp_path / folder)
        monkeypatch.setenv("LAB_SIGN", str(in_variable))
        Path("lab.py").write_text(LAB.format(sign=in_code))
        Path("sign.txt").write_text(str(in_file))
        study = STUDY | {"pipelines": {"mine": {"python": "lab.py:Signed"}}}
        return accuracy(discern.run(study, data=rows(50), master="local[1]"))

    before = engine_pid()
    assert score("a", 1, 1, 1) == 1
    assert score("a", -1, 1, 1) == 0
    assert score("b", -1, -1, -1) == 0
    assert engine_pid() == before


def test_an_interrupt_stops_the_run_and_not_the_engine():
    endless = {
        "data": {"simulate": "covariate", "variables": 10},
        "protocol": {"type": "monte-carlo", "train-sizes": [25], "repetitions": 1_000_000},
        "pipelines": {"lda": ["lda"]},
    }

    def interrupt():
        wait_until(lambda: any(Path("out").glob("scores/*")))
        assert echo(np.ones(1))["values"] == 1
        os.kill(os.getpid(), signal.SIGINT)

    kept = echo(keep=True)["kept"]
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        discern.run(endless, "out", progress=False)
    signal.signal(signal.SIGINT, handler)
    assert len(discern.run(endless, "out", set={"protocol.repetitions": 3}).summary)
    assert echo(kept=kept)["values"] == 0


def in_child(kept, answers):
    answers.put((kept.is_alive, engine_pid()))


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_gets_an_engine_that_ends_with_it():
    kept = echo(keep=True)["kept"]
    context = multiprocessing.get_context("fork")
    answers = context.SimpleQueue()
    child = context.Process(target=in_child, args=(kept, answers))
    child.start()
    is_alive, pid = answers.get()
    child.join()
    wait_until(lambda: not is_running(pid))
    assert not is_alive and pid != echo(kept=kept)["pid"]


def test_an_engine_that_dies_is_replaced_and_its_handles_say_so():
    reply = echo(keep=True)
    os.kill(reply["pid"], signal.SIGKILL)
    assert engine_pid() != reply["pid"]
    assert not reply["kept"].is_alive
    with pytest.raises(discern.RunError, match="has ended"):
        echo(kept=reply["kept"])


@pytest.mark.slow
def test_added_jars_take_a_new_engine_and_the_old_one_lasts_for_its_handles(monkeypatch):
    old = echo(keep=True)
    zipfile.ZipFile("connector.jar", "w").close()
    monkeypatch.setenv("DISCERN_CLASSPATH", "connector.jar")
    assert accuracy(discern.run(STUDY, data=rows(50))) == 1
    assert os.path.abspath("connector.jar") in Path(f"/proc/{engine_pid()}/cmdline").read_text()
    assert echo(kept=old["kept"])["pid"] == old["pid"] != engine_pid()
    del old["kept"]
    wait_until(lambda: not is_running(old["pid"]))


@pytest.mark.slow
def test_the_engine_ends_with_a_killed_parent_whose_forked_child_lives_on():
    script = """
import os, sys, numpy, discern._requests as requests
print(requests.call("echo", values=numpy.zeros(1))["pid"], flush=True)
os.kill(os.getpid(), 9) if os.fork() else sys.stdin.read()
"""
    with subprocess.Popen(
        [sys.executable, "-c", script],
        env={**os.environ, "PYTHONPATH": os.path.dirname(discern.__path__[0])},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as parent:
        pid = int(parent.stdout.readline())
        wait_until(lambda: not is_running(pid))


@pytest.mark.slow
def test_an_idle_engine_gives_memory_back():
    def megabytes():
        return (
            int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") >> 20
        )

    pid = echo(np.zeros(25_000_000))["pid"]
    busy = megabytes()
    time.sleep(20)
    assert megabytes() < busy - 400
