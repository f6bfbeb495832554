"""Filters, windows, spectra and wavelets of one signal, from SciPy and PyWavelets."""

import numpy as np
import pywt
from reference import save
from scipy import signal

rng = np.random.default_rng(1)
x = np.round(100 + rng.normal(size=(2, 201)).cumsum(axis=1) + 5 * rng.normal(size=(2, 201)), 2)
WINDOWS = {
    "rectangular": "boxcar",
    "triangular": "triang",
    "blackman": "blackman",
    "hamming": "hamming",
    "hann": "hann",
    "kaiser": ("kaiser", 0.5),
    "kaiser, beta: 14": ("kaiser", 14),
    "tukey": ("tukey", 0.5),
    "tukey, alpha: 0": ("tukey", 0),
    "tukey, alpha: 0.23": ("tukey", 0.23),
    "tukey, alpha: 1": ("tukey", 1),
}
steps = []


def add(step, expected, length=201, rate=128):
    """Channels are rows here; a study's features have one point's channels adjacent."""
    steps.append({"step": step, "length": length, "rate": rate, "expected": expected.T.ravel()})


def within(hertz, bands):
    return [(hertz >= low) & (hertz <= high) for low, high in bands]


for order, band, rate, length in [
    (1, [1, 40], 128, 10),
    (2, [8, 12], 128, 60),
    (3, [0.5, 63], 128, 60),
    (4, [0.5, 16], 240, 201),
    (4, [0.1, 30], 2048, 201),
    (4, [0.5, 30], 128, 28),
    (5, [49, 51], 500, 100),
    (8, [1, 20], 250, 100),
    (12, [8, 30], 160, 100),
]:
    sos = signal.butter(order, band, "bandpass", fs=rate, output="sos")
    filtered = signal.sosfiltfilt(sos, x[:, :length])
    add(f"band-pass: {{band: {band}, order: {order}}}", filtered, length, rate)

for order in range(1, 21):
    for level, length in (1, 5), (3, 67), (4, 200):
        coefficients = x[:, :length]
        for _ in range(level):
            coefficients, details = pywt.dwt(coefficients, f"db{order}", "symmetric")
        if order <= 8 or level == 3:
            add(f"wavelet: {{name: db{order}, level: {level}}}", details, length)

add("welch-psd", signal.welch(x, 128, nperseg=201)[1])
BANDS = [[8, 12], [18, 25]]
for window, segment, overlap, size, detrend in [
    ("hamming", 64, 32, 256, False),
    ("hann", 51, 0, 51, True),
    ("tukey", 40, 39, 67, True),
    ("rectangular", 2, 1, 14, False),
]:
    keys = f"window: {window}, segment: {segment}, overlap: {overlap}, fft-size: {size}"
    keys += f", detrend: {str(detrend).lower()}"
    hertz, psd = signal.welch(
        x, 128, WINDOWS[window], segment, overlap, size, detrend and "constant"
    )
    bins = within(hertz, BANDS)
    add(f"welch-psd: {{{keys}}}", psd)
    add(f"welch-psd: {{{keys}, bands: {BANDS}}}", np.hstack([psd[:, b] for b in bins]))
    power = np.stack([psd[:, b].sum(axis=1) * hertz[1] for b in bins], axis=1)
    add(f"band-power: {{{keys}, bands: {BANDS}}}", power)

TABLE_I = [[2], [3], [4], [5, 6], [7, 8, 9], [10, 11, 12]]
EDGES = [[0, 0], [6, 21], [70, 80]]
for name, window in WINDOWS.items():
    spectrum = np.abs(np.fft.rfft(x[:, :128] * signal.get_window(window, 128)))
    means = np.stack([spectrum[:, b].mean(axis=1) for b in TABLE_I], axis=1)
    add(f"band-amplitudes: {{window: {name}}}", means, 128, 384)
    spectrum = np.abs(np.fft.rfft(x[:, :53] * signal.get_window(window, 53, fftbins=False)))
    bins = within(np.fft.rfftfreq(53, 1 / 160), EDGES)
    means = np.stack([spectrum[:, b].mean(axis=1) for b in bins], axis=1)
    add(f"band-amplitudes: {{window: {name}, symmetric: true, bands: {EDGES}}}", means, 53, 160)

add("log-variance", np.log(x.var(axis=1, keepdims=True)))

windows = [
    {
        "shape": name.split(",")[0],
        "parameter": window[1] if isinstance(window, tuple) else 0,
        "periodic": signal.get_window(window, length),
        "symmetric": signal.get_window(window, length, fftbins=False),
    }
    for name, window in WINDOWS.items()
    for length in (1, 2, 3, 16, 21)
]
save("spectra", {"signal": x.T, "steps": steps, "windows": windows})
