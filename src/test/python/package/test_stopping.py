"""A script with a class of its own is interrupted, killed, and then run to its end."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import discern

pytestmark = pytest.mark.slow

SCRIPT = """
import os, subprocess, sys
import mne
import numpy as np
import discern

SIGN = 1

class Mine:
    def fit(self, X, y):
        self.w = SIGN * (X[y == 1].mean(axis=0) - X[y == 0].mean(axis=0))
        if os.path.exists("stall") and len(X) > 8:
            child = subprocess.Popen(["sleep", "600"])
            with open("pids", "a") as file:
                print(os.getpid(), os.getppid(), child.pid, file=file)
            sum(range(10**15))  # This holds the interpreter's lock.

    def decision_function(self, X):
        return np.einsum("ect,ct->e", X, self.w)

def subject(seed):
    y = np.arange(24) % 2
    x = np.random.default_rng(seed).normal(size=(24, 2, 8)) + (2 * y - 1)[:, None, None]
    events = np.c_[np.arange(24) * 100, 0 * y, y + 5]
    info = mne.create_info(["C3", "C4"], 8, "eeg")
    return mne.EpochsArray(x * 1e-6, info, events, event_id={"left": 5, "right": 6})

study = {"protocol": {"type": "k-fold", "folds": 2}, "pipelines": {"means": ["nearest-mean"]}}
data = {name: subject(seed) for seed, name in enumerate(sys.argv[1:])}
discern.run(study, "out", pipelines={"mine": Mine()}, data=data, master="local[1]")
"""


def start(folder, *subjects, script=SCRIPT):
    return subprocess.Popen(
        [sys.executable, "-c", script, *subjects],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": os.path.dirname(discern.__path__[0])},
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )


def wait_until(condition):
    end = time.monotonic() + 600
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.05)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def stop(folder, how):
    """Stops a run in the middle of a fit, and waits until all its processes are gone."""
    (folder / "stall").touch()
    pids = folder / "pids"
    pids.write_text("")
    script = start(folder, "ann")
    wait_until(lambda: pids.read_text().endswith("\n") or script.poll() is not None)
    assert script.poll() is None, script.stderr.read()
    worker, engine, child = map(int, pids.read_text().split())
    how(script, engine)
    said = script.communicate()[1]
    wait_until(lambda: not any(map(is_running, (worker, engine, child))))
    (folder / "stall").unlink()
    return said


def test_an_interrupt_stops_everything_and_another_session_resumes(tmp_path):
    assert "KeyboardInterrupt" in stop(
        tmp_path, lambda script, _: script.send_signal(signal.SIGINT)
    )
    again = start(tmp_path, "ann", script="\n\n" + SCRIPT)
    assert "100%" in again.communicate()[1] and again.returncode == 0
    scores = discern.open(tmp_path / "out").scores
    assert scores["accuracy"].tolist() == [1, 1, 1, 1] and set(scores["subject"]) == {"ann"}


def test_a_kill_leaves_nothing_and_only_the_same_code_extends(tmp_path):
    assert "RunError" in stop(tmp_path, lambda _, engine: os.kill(engine, signal.SIGKILL))
    stop(tmp_path, lambda script, _: script.kill())
    for subjects in ["ann"], ["ann", "bo b"]:
        script = start(tmp_path, *subjects)
        said = script.communicate()[1]
        assert script.returncode == 0, said
    assert set(discern.open(tmp_path / "out").scores["subject"]) == {"ann", "bo b"}
    edited = start(tmp_path, "ann", script=SCRIPT.replace("SIGN = 1", "SIGN = -1"))
    assert "the pipeline 'mine' has changed" in edited.communicate()[1]
