"""Made recordings, and a study of them, for the tests of models."""

import mne
import numpy as np

RATE = 100
CHANNELS = ["Fz", "Cz", "Pz", "Oz"]
DATA = {
    "files": "train_raw.fif",
    "classes": ["other", "target"],
    "filter": {"band": [0.5, 20], "causal": True},
    "epoch": [0, 0.5],
}


def recording(seed, trials=60):
    """A Raw that does not start at sample 0, and the samples of its events."""
    random = np.random.default_rng(seed)
    events = 100 + 75 * np.arange(trials)
    x = random.normal(size=(4, events[-1] + 200)) * 1e-5
    for event in events[::3]:
        x[1:3, event + 20 : event + 35] += 1e-5
    raw = mne.io.RawArray(x, mne.create_info(CHANNELS, RATE, "eeg"), 500, verbose="error")
    names = ["other" if i % 3 else "target" for i in range(trials)]
    return raw.set_annotations(mne.Annotations(events / RATE, 0, names)), events
