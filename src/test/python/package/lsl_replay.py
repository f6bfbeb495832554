"""Replays a recording to `discern live`, and prints what that publishes as JSON.

LSL finds streams by multicast, so `replay` runs this in a network namespace with loopback alone.
"""

import json
import os
import pickle
import signal
import socket
import subprocess
import sys
import time

import numpy as np
import pytest

ALONE = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


def replay(words, **recording):
    try:
        subprocess.run([*ALONE, "true"], check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("LSL is tested only in a network namespace of its own, and none can be made")
    done = subprocess.run(
        [*ALONE, sys.executable, __file__, *words],
        input=pickle.dumps(recording),
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        check=True,
    )
    return json.loads(done.stdout.splitlines()[-1])  # pylsl prints too.


def wait_for(condition):
    end = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < end and live.poll() is None
        time.sleep(0.05)


def play(x, rate, labels, unit, markers, parts, expected):
    """Each of the `parts` has the samples of one outlet, and the predictions due after it."""
    import pylsl

    def option(name):
        return sys.argv[sys.argv.index(name) + 1]

    def has_published(count):
        samples, stamps = inlet.pull_chunk(0.0)
        for (text,), stamp in zip(samples, stamps, strict=True):
            found.append(json.loads(text) | {"time": stamp - zero})
        return len(found) >= count

    events = pylsl.StreamOutlet(pylsl.StreamInfo(option("--markers"), "Markers", 1, 0, "string"))
    inlet = pylsl.StreamInlet(pylsl.resolve_byprop("name", "discern", timeout=90)[0])
    inlet.open_stream(30)
    zero, found = pylsl.local_clock(), []
    for samples, count in zip(parts, expected, strict=True):
        info = pylsl.StreamInfo(option("--eeg"), "EEG", len(x), rate, "double64", "amplifier")
        for label in labels:
            channel = info.desc().child("channels")
            channel = info.desc().append_child("channels") if channel.empty() else channel
            channel = channel.append_child("channel").append_child_value("label", label)
            channel.append_child_value("unit", unit)
        eeg = pylsl.StreamOutlet(info)
        wait_for(eeg.have_consumers)
        wait_for(events.have_consumers)
        for sample in samples:
            eeg.push_sample(np.ascontiguousarray(x[:, sample]), zero + sample / rate)
        time.sleep(0.5)  # All markers come late.
        for sample, text in markers:
            if samples[0] <= sample <= samples[-1]:
                events.push_sample([text], zero + (sample + 0.2) / rate)
        wait_for(lambda count=count: has_published(count))
        del eeg
    live.send_signal(signal.SIGINT)
    print(json.dumps({"status": live.wait(30), "predictions": found}))


if __name__ == "__main__":
    assert [name for _, name in socket.if_nameindex()] == ["lo"]
    live = subprocess.Popen([sys.executable, "-m", "discern", *sys.argv[1:]], stdout=sys.stderr)
    try:
        play(**pickle.load(sys.stdin.buffer))
    finally:
        live.kill()
