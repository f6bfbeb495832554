"""Reference values for filters and resampling from SciPy, and for trigger channels from MNE."""

import mne
import numpy as np
from reference import save
from scipy import signal

RATE = 200
rng = np.random.default_rng(7)


def filters(x):
    def butter(order, hertz, kind):
        return signal.butter(order, hertz, kind, fs=RATE, output="sos")

    def notch(hertz, quality):
        return signal.tf2sos(*signal.iirnotch(hertz, quality, fs=RATE))

    chains = {
        "{high-pass: 1}": [butter(4, 1, "high")],
        "{high-pass: 5, order: 3}": [butter(3, 5, "high")],
        "{low-pass: 30, order: 5}": [butter(5, 30, "low")],
        "{notch: 50}": [notch(50, 30)],
        "{band: [1, 70], notch: [50, 60], notch-width: 2}": [
            notch(50, 25),
            notch(60, 30),
            butter(4, [1, 70], "band"),
        ],
    }
    for block, chain in chains.items():
        y = x
        for sos in chain:
            y = signal.sosfiltfilt(sos, y)
        yield {"filter": block, "start": y[:20], "end": y[-20:], "reach": reach(chain, 2)}
        sos = np.vstack(chain)
        y, _ = signal.sosfilt(sos, x, zi=signal.sosfilt_zi(sos) * x[0])
        causal = block.replace("}", ", causal: true}")
        yield {"filter": causal, "start": y[:20], "end": y[-20:], "reach": reach(chain, 1)}


def reach(chain, passes):
    """The last lag at which filtered white noise has a correlation of 0.02, from its spectrum."""
    power = np.ones(1 << 16)
    for sos in chain:
        power *= abs(signal.sosfreqz(sos, power.size, whole=True)[1]) ** (2 * passes)
    covariance = np.fft.ifft(power).real[: power.size // 2]
    return np.flatnonzero(abs(covariance) >= 0.02 * covariance[0])[-1]


def resampled(x):
    for up, down in [(1, 2), (1, 5), (16, 25), (3, 2)]:
        y = signal.resample_poly(x, up, down, padtype="antireflect")
        yield {"rate": RATE * up / down, "samples": y[: RATE * up // down]}


def triggers():
    """Held codes, buttons on top of them, and steps from one code straight to another."""
    for idle, mask in [(0, None), (0, None), (0, 255), (0xFF00, None), (0xFF00, 0xFF)]:
        levels = rng.choice([0, 0, 0, 1, 2, 3, 5, 257, 258, 256], 60) | idle
        lengths = np.where(levels == idle, 12, rng.integers(2, 5, 60))
        codes = np.repeat(levels, lengths)
        raw = mne.io.RawArray([codes], mne.create_info(["Status"], RATE, "stim"))
        events = mne.find_events(raw, mask=mask)
        yield {
            "trigger": f"{{mask: {mask}}}" if mask else "{}",
            "levels": levels,
            "lengths": lengths,
            "samples": events[:, 0],
            "codes": events[:, 2],
        }


noise = rng.normal(size=400).astype("f4").astype(float)
save(
    "preparation",
    {
        "signal": noise,
        "filters": list(filters(noise)),
        "resampled": list(resampled(noise)),
        "triggers": list(triggers()),
    },
)
