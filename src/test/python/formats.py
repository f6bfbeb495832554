"""Small files of each format, written or read by MNE, pyedflib, SciPy, h5py, NumPy and pandas.

Each case has its files, a data block, and the epochs that those libraries say it holds.
"""

import base64
import gzip
import struct
import tempfile
from decimal import Decimal
from pathlib import Path

import h5py
import mne
import numpy as np
import pandas as pd
import pyedflib
from reference import save
from scipy import io, signal

mne.set_log_level("ERROR")
rng = np.random.default_rng(4)
root = Path(tempfile.mkdtemp())
cases = []
NAMES = ["C3", "Cz", "C4"]


def folder(name):
    (root / name).mkdir(parents=True)
    return root / name


def case(where, block, X, y, **more):
    files = {
        str(path.relative_to(where)): base64.b64encode(
            gzip.compress(path.read_bytes(), mtime=0)
        ).decode()
        for path in sorted(where.rglob("*"))
        if path.is_file()
    }
    rows = [[float(f"{v:.10g}") for v in np.ravel(epoch)] for epoch in X]
    cases.append(
        {"name": where.name, "files": files, "data": block, "X": rows, "y": np.array(y), **more}
    )


def cut(raw, classes, first, length, events=None, **options):
    """MNE's epochs in microvolts, and each one's class."""
    if events is None:
        events = mne.events_from_annotations(raw, {c: k + 1 for k, c in enumerate(classes)})[0]
        classes = range(1, len(classes) + 1)
    rate = raw.info["sfreq"]
    options = {"baseline": None, "picks": "eeg", **options}
    epochs = mne.Epochs(
        raw, events, None, first / rate, (first + length - 1) / rate, preload=True, **options
    )
    return epochs.get_data() * 1e6, [list(classes).index(code) for code in epochs.events[:, 2]]


def write_edf(path, kind, rates, units, annotations, labels=NAMES, status=None):
    top = 2**23 if kind in (pyedflib.FILETYPE_BDF, pyedflib.FILETYPE_BDFPLUS) else 2**15
    headers = [
        pyedflib.highlevel.make_signal_header(name, unit, rate, -90, 110, -top, top - 1)
        for name, rate, unit in zip(labels, rates, units, strict=True)
    ]
    samples = [rng.integers(-top, top, 6 * rate).astype(np.int32) for rate in rates]
    if status is not None:
        samples[-1] = status.astype(np.int32)
    with pyedflib.EdfWriter(str(path), len(rates), kind) as writer:
        writer.setSignalHeaders(headers)
        writer.writeSamples(samples, digital=True)
        for annotation in annotations:
            writer.writeAnnotation(*annotation)


def edf_cases():
    notes = [
        (0.01, -1, "é"),
        (0.53, 0.2, "é"),
        (1.2625, -1, "b"),
        (3.0375, -1, "b"),
        (4, 0.5, "BAD_x"),
        (4.4, -1, "é"),
    ]
    block = "{files: a.%s, classes: [é, b], epoch: [-0.05, 0.1]}"
    for ending, kind in [("edf", pyedflib.FILETYPE_EDFPLUS), ("bdf", pyedflib.FILETYPE_BDFPLUS)]:
        path = folder(ending) / f"a.{ending}"
        write_edf(path, kind, [40] * 3, ["uV", "mV", "V"], notes)
        case(path.parent, block % ending, *cut(mne.io.read_raw(path), ["é", "b"], -2, 6))

    path = folder("edf-uneven") / "a.edf"
    write_edf(
        path, pyedflib.FILETYPE_EDFPLUS, [40, 20, 20], ["uV"] * 3, [(1, -1, "a"), (2.51, -1, "b")]
    )
    with pyedflib.EdfReader(str(path)) as reader:
        slow = np.array([reader.readSignal(2), reader.readSignal(1)])
    case(
        path.parent,
        "{files: a.edf, channels: [c4, 2], epoch: [0, 0.2]}",
        [slow[:, 20:24], slow[:, 50:54]],
        [0, 1],
    )

    # Records 3 to 5 start four seconds late; "c" falls into the gap, and the second "a" spans it.
    path = folder("edf-interrupted") / "a.edf"
    notes = [(1, -1, "a"), (2.9, -1, "a"), (5, -1, "b"), (8.5, -1, "b")]
    write_edf(path, pyedflib.FILETYPE_EDFPLUS, [40] * 3, ["uV"] * 3, notes)
    with pyedflib.EdfReader(str(path)) as reader:
        whole = np.array([reader.readSignal(c) for c in range(3)])
    content = path.read_bytes().replace(b"EDF+C", b"EDF+D")
    for second in (5, 4, 3):
        content = content.replace(b"+%d\x14\x14" % second, b"+%d\x14\x14" % (second + 4))
    path.write_bytes(content)
    case(
        path.parent, "{files: a.edf, epoch: [0, 0.2]}", [whole[:, 40:48], whole[:, 180:188]], [0, 1]
    )

    path = folder("bdf-status") / "a.bdf"
    status = np.full(240, 0x1C0000)
    status[:5] += 254
    status[100:] += 0x10000
    for at, code in [(20, 1), (60, 300), (98, 1), (150, 300), (153, 1)]:
        status[at : at + 3] += code
    write_edf(
        path,
        pyedflib.FILETYPE_BDF,
        [40] * 3,
        ["uV", "uV", "Boolean"],
        [],
        ["C3", "C4", "Status"],
        status,
    )
    raw = mne.io.read_raw_bdf(path)
    events = mne.find_events(raw, mask=0xFFFF, consecutive=True)
    case(path.parent, "{files: a.bdf, epoch: [0, 0.1]}", *cut(raw, [1, 300], 0, 4, events))


def gdf_cases():
    for version, mode in [("1.25", 1), ("1.99", 3), ("2.20", 1)]:
        old = version == "1.25"
        head = bytearray(b"GDF " + version.encode() + bytes(248))
        head[8:11] = b"X X"
        head[184:192] = struct.pack("<q", 768 if old else 3)
        head[236:256] = struct.pack("<qIII", 20, 1, 4, 2)
        units = b"uV      " * 2 if old else bytes(12) + struct.pack("<2H", 4275, 4274)
        limits = struct.pack("<4d", -100, -3, 100, 5) + struct.pack(
            "<4q" if old else "<4d", -2048, -2048, 2047, 2047
        )
        channels = (
            b"C3".ljust(16) + b"C4".ljust(16) + bytes(160) + units + limits + b" " * 136 + bytes(24)
        )
        channels += struct.pack("<4i", 10, 10, 3, 3) + bytes(64)
        table = struct.pack("<B", mode)
        table += (
            (40).to_bytes(3, "little") + struct.pack("<I", 4)
            if old
            else (4).to_bytes(3, "little") + struct.pack("<f", 40)
        )
        table += struct.pack("<4I4H", 11, 50, 90, 131, 769, 770, 768, 769) + (
            bytes(24) if mode == 3 else b""
        )
        path = folder("gdf-" + version) / "a.gdf"
        path.write_bytes(
            head + channels + rng.integers(-2048, 2047, 400).astype("<i2").tobytes() + table
        )
        block = "{files: a.gdf, classes: {left: 0x301, right: 770}, epoch: [0, 0.1]}"
        case(path.parent, block, *cut(mne.io.read_raw_gdf(path), ["769", "770"], 0, 4))


def write_brainvision(stem, kind, orientation, encoding="utf-8"):
    values = rng.integers(-3000, 3000, (120, 3))
    if kind == "ASCII":
        body = (
            "a b c\n" + "\n".join(" ".join(f"{v / 8}" for v in row) for row in values) + "\n"
        ).encode()
        layout = "[ASCII Infos]\nDecimalSymbol=.\nSkipLines=1\nSkipColumns=0"
    else:
        dtype = {"INT_16": "<i2", "INT_32": "<i4", "IEEE_FLOAT_32": "<f4"}[kind]
        body = (values.T if orientation == "VECTORIZED" else values).astype(dtype).tobytes()
        layout = f"[Binary Infos]\nBinaryFormat={kind}"
    page = "UTF-8" if encoding == "utf-8" else "ANSI"
    common = f"[Common Infos]\nCodepage={page}\nDataFile={stem.name}.eeg\n"
    stem.with_suffix(".eeg").write_bytes(body)
    stem.with_suffix(".vhdr").write_text(
        f"Brain Vision Data Exchange Header File Version 1.0\n{common}MarkerFile={stem.name}.vmrk\n"
        f"DataFormat={'ASCII' if kind == 'ASCII' else 'BINARY'}\nDataOrientation={orientation}\n"
        f"NumberOfChannels=3\nDataPoints=120\nSamplingInterval=25000\n{layout}\n"
        "[Channel Infos]\nCh1=C3,,0.1,µV\nCh2=Cz,,,mV\nCh3=C4,,0.5\n[Comment]\nfree text\n",
        encoding,
    )
    stem.with_suffix(".vmrk").write_text(
        f"Brain Vision Data Exchange Marker File, Version 1.0\n{common}[Marker Infos]\n"
        "Mk1=New Segment,,1,1,0\nMk2=Stimulus,S  1,11,1,0\nMk3=Response,R  1,20,1,0\n"
        "Mk4=Stimulus,S 12,41,1,0\nMk5=Stimulus,S  1,77,1,0\n",
        encoding,
    )
    return mne.io.read_raw_brainvision(stem.with_suffix(".vhdr"), preload=True)


def brainvision_cases():
    for kind, orientation, encoding, classes in [
        ("INT_16", "MULTIPLEXED", "cp1252", "[Stimulus/S  1, Stimulus/S 12]"),
        ("INT_32", "VECTORIZED", "utf-8", "[S  1, S 12]"),
        ("IEEE_FLOAT_32", "VECTORIZED", "utf-8", "[1, 12]"),
        ("ASCII", "MULTIPLEXED", "utf-8", "[S1, S12]"),
    ]:
        where = folder("brainvision-" + kind)
        raw = write_brainvision(where / "a", kind, orientation, encoding)
        block = f"{{files: a.vhdr, classes: {classes}, epoch: [0, 0.1]}}"
        case(where, block, *cut(raw, ["Stimulus/S  1", "Stimulus/S 12"], 0, 4))


def bids_case():
    where = folder("bids")
    X, y = [], []
    for session, run in [(1, 2), (1, 10), (2, 1)]:
        stem = where / f"sub-01/ses-{session}/eeg/sub-01_ses-{session}_task-hands_run-{run}_eeg"
        stem.parent.mkdir(parents=True, exist_ok=True)
        samples = write_brainvision(stem, "INT_16", "MULTIPLEXED").get_data() * 1e6
        Path(str(stem)[:-3] + "events.tsv").write_text(
            "onset\tduration\ttrial_type\tresponse_time\n"
            f"0.5\tn/a\tright\t0.{run}1\n1.01\t0\tleft\t0.4\n1.5\t0\tleft\tn/a\n2\t0\tn/a\tn/a\n"
        )
        X += [samples[:, 20:24], samples[:, 40:44]]
        y += [1, 0]
    block = "{files: ., epoch: [0, 0.1], covariates: [response_time], missing: drop}"
    case(where, block, X, y, covariates=[[0.21], [0.4], [0.101], [0.4], [0.11], [0.4]])


def records(**columns):
    array = np.empty(len(next(iter(columns.values()))), [(name, object) for name in columns])
    for name, values in columns.items():
        for i, value in enumerate(values):
            array[name][i] = value
    return array


def eeglab_cases():
    common = {"srate": 40.0, "nbchan": 3.0, "chanlocs": records(labels=NAMES)}
    samples = rng.normal(0, 20, (3, 160)).astype("f4")
    types = ["a", "b", "rt", "a", "boundary", "b"]
    events = records(
        type=types, latency=[11.4, 30.5, 40.0, 80.0, 82.5, 101.5], duration=[0, 0, 0, 0, 900, 0]
    )
    for name, nested in [("eeglab-inside", True), ("eeglab-fdt", False)]:
        where = folder(name)
        eeg = {**common, "pnts": 160.0, "trials": 1.0, "xmin": 0.0, "event": events}
        eeg["data"] = samples if nested else "a.fdt"
        if not nested:
            (where / "a.fdt").write_bytes(samples.T.tobytes())
        io.savemat(where / "a.set", {"EEG": eeg} if nested else eeg)
        X, y = cut(mne.io.read_raw_eeglab(where / "a.set"), ["a", "b"], 0, 4)
        block = "{files: a.set, classes: [a, b], epoch: [0, 0.1]%s}"
        # MNE cuts across a boundary, as the third epoch does.
        kept = [0, 1, 2, 3] if nested else [0, 1, 3]
        case(where, block % (", marked: keep" if nested else ""), X[kept], np.array(y)[kept])

    where = folder("eeglab-epochs")
    starts = [10, 14, 60]
    events = records(
        type=[2.0, 1.0, 2.0],
        latency=[3.0, 11.0, 19.0],
        epoch=[1, 2, 3],
        urevent=[1, 2, 3],
        age=[7, 8, 9],
    )
    eeg = {**common, "pnts": 8.0, "trials": 3.0, "xmin": -0.05, "xmax": 0.125, "event": events}
    eeg["data"] = np.stack([samples[:, s : s + 8] for s in starts], axis=2)
    eeg["epoch"] = records(eventtype=["2", "1", "2"])
    eeg["urevent"] = records(latency=[s + 3.0 for s in starts])
    io.savemat(where / "a.set", {"EEG": eeg}, do_compression=True)
    X = mne.read_epochs_eeglab(where / "a.set").get_data() * 1e6
    case(
        where,
        "{files: a.set, covariates: [age]}",
        X,
        [1, 0, 1],
        covariates=[[7], [8], [9]],
        starts=starts,
    )


def fif_cases():
    info = mne.create_info(
        ["C3", "a name of over 15 letters", "EOG", "STI"], 40, ["eeg", "eeg", "eog", "stim"]
    )
    for channel, calibration in zip(info["chs"], [0.25, 3e-7, 1, 1], strict=True):
        channel["cal"], channel["range"] = calibration, 0.5
    raw = mne.io.RawArray(rng.normal(0, 2e-5, (4, 200)), info)
    events = np.array([[20, 0, 7], [24, 0, 3], [90, 0, 7], [150, 0, 3]])
    table = pd.DataFrame({"speed": [0.5, 0.25, 1, 2], "hand": ["l", "r", "r", "l"]})
    epochs = mne.Epochs(
        raw, events, {"x/left": 7, "right": 3}, -0.05, 0.125, metadata=table, preload=True
    )

    path = folder("fif-single") / "a-epo.fif"
    epochs.save(path)
    X = mne.read_epochs(path).get_data()[:, :3] * 1e6
    case(
        path.parent,
        "{files: a-epo.fif, classes: [x/left, 3]}",
        X,
        [0, 1, 0, 1],
        starts=[18, 22, 88, 148],
    )

    path = folder("fif-double") / "a-epo.fif"
    epochs.save(path, fmt="double")
    X = mne.read_epochs(path).get_data(tmin=0, tmax=0.1)[:, [1]] * 1e6
    block = (
        "{files: a-epo.fif, label: hand, covariates: speed,"
        " channels: a name of over 15 letters, epoch: [0, 0.1]}"
    )
    case(path.parent, block, X, [0, 1, 1, 0], covariates=[[0.5], [0.25], [1], [2]])

    path = folder("fif-numbered") / "a-epo.fif"
    numbered = mne.Epochs(raw, events, {"3": 7, "7": 3}, 0, 0.05, None, preload=True)
    numbered.save(path)
    X = mne.read_epochs(path)["7"].get_data()[:, :3] * 1e6
    case(path.parent, "{files: a-epo.fif, classes: [7]}", X, [0, 0])

    path = folder("fif-split") / "a-epo.fif"
    samples = np.zeros((6, 2, 40000))
    samples[:, :, :4] = rng.normal(0, 2e-5, (6, 2, 4))
    events = np.c_[np.arange(6) * 10, np.zeros(6, int), [1, 2, 2, 1, 1, 2]]
    assert (
        len(
            mne.EpochsArray(samples, mne.create_info(2, 40, "eeg"), events).save(
                path, split_size="2MB"
            )
        )
        > 1
    )
    X = mne.read_epochs(path).get_data()[:, :, :4] * 1e6
    case(path.parent, "{files: a-epo.fif, epoch: [0, 0.1]}", X, events[:, 2] - 1)


def write_v73(path, variables):
    """MATLAB's layout in HDF5: axes reversed, text as UTF-16 codes, cells as references."""

    def put(group, name, value):
        if isinstance(value, dict):
            node, kind = group.create_group(name), "struct"
            for key, field in value.items():
                put(node, key, field)
        elif isinstance(value, list):
            refs = [put(pool, str(len(pool)), item).ref for item in value]
            node, kind = group.create_dataset(name, data=np.array([refs], h5py.ref_dtype)), "cell"
        elif isinstance(value, str):
            node, kind = (
                group.create_dataset(name, data=np.array([[ord(c)] for c in value], "u2")),
                "char",
            )
        else:
            array = np.atleast_2d(value)
            node = group.create_dataset(
                name, data=array.T, compression="gzip" if array.size > 20 else None
            )
            kind = {"float64": "double", "float32": "single"}.get(
                array.dtype.name, array.dtype.name
            )
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    with h5py.File(path, "w", userblock_size=512) as file:
        pool = file.create_group("#refs#")
        for name, value in variables.items():
            put(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def array_cases():
    X = rng.integers(-99, 99, (4, 3, 5))
    y = [1, 0, 0, 1]
    words = ["right", "left", "left", "right"]
    block = "{files: a.mat, signal: data.X, label: data.y, axes: [time, channel, epoch]}"
    where = folder("mat-5")
    io.savemat(where / "a.mat", {"data": {"X": X.T.astype("i2"), "y": np.array(words, object)}})
    case(where, block, X, y)
    where = folder("mat-7.3")
    write_v73(
        where / "a.mat",
        {"data": {"X": X.T.astype("f4"), "y": np.array([[200], [3], [3], [200]], "u1")}},
    )
    case(where, block, X, y)

    where = folder("fieldtrip-7.3")
    trials = [np.c_[epoch, np.zeros((3, i))] for i, epoch in enumerate(X)]
    times = [(np.arange(trial.shape[1]) - 1) / 10 for trial in trials]
    struct_ = {
        "trial": trials,
        "time": times,
        "label": NAMES,
        "trialinfo": np.c_[[5.0, 6, 7, 8], y],
    }
    write_v73(where / "a.mat", {"ft": struct_})
    case(
        where,
        '{files: a.mat, label: "ft.trialinfo(:,2)", channels: C4, epoch: [0, 0.4]}',
        X[:, 2:, 1:],
        y,
    )

    whole = rng.normal(size=(60, 3)).round(3)
    marker = np.zeros(60)
    marker[[5, 6, 20, 21, 40]] = [2, 2, 2, 1, 1]
    pieces = [whole[t : t + 3].T for t in (5, 20, 21, 40)]
    where = folder("mat-runs")
    runs = np.array(
        [{"X": 0}, {"X": whole, "trial": [6, 21, 22, 41], "y": [2, 2, 1, 1], "fs": 10}], object
    )
    io.savemat(where / "a.mat", {"data": runs}, do_compression=True)
    keys = ", ".join(
        f'{k}: "data{{2}}.{v}"'
        for k, v in [
            ("signal", "X"),
            ("event-samples", "trial"),
            ("label", "y"),
            ("sample-rate", "fs"),
        ]
    )
    case(where, f"{{files: a.mat, {keys}, epoch: [0, 0.3]}}", pieces, [1, 1, 0, 0])
    where = folder("npy-recording")
    np.save(where / "a.npy", np.c_[whole, marker].T)
    case(
        where,
        '{files: a.npy, events: "array(4,:)", sample-rate: 10, epoch: [0, 0.3]}',
        pieces,
        [1, 1, 0, 0],
    )
    where = folder("csv-recording")
    pd.DataFrame(
        np.c_[np.arange(60) / 10, whole, marker], columns=["Time (s)", *NAMES, "Marker"]
    ).to_csv(where / "a.csv")
    case(
        where,
        "{files: a.csv, events: marker, sample-rate: 10, epoch: [0, 0.3]}",
        pieces,
        [1, 1, 0, 0],
    )

    for dtype, order in [(">f8", "F"), ("<f2", "C"), (">i2", "C"), ("<i8", "F")]:
        where = folder(f"npz-{'big' if dtype[0] == '>' else 'little'}-{dtype[1:]}-{order}")
        write = np.savez if order == "C" else np.savez_compressed
        write(
            where / "a.npz", X=np.array(X, dtype, order=order), y=words, note=np.array([{}], object)
        )
        case(where, "{files: a.npz, signal: X, label: y, axes: [epoch, channel, time]}", X, y)
    where = folder("npy-label-file")
    np.save(where / "S1.npy", X * 1e-6)
    np.savetxt(where / "labels1.txt", y)
    case(
        where,
        '{files: "S{subject}.npy", label-file: "labels{subject}.txt", unit: V,'
        " axes: [epoch, channel, time]}",
        X,
        y,
    )

    where = folder("parquet")
    table = pd.DataFrame(
        {"f": X[:, 0, 0].astype("f4"), "u": np.array([1, 2, 3, 4e9], "u4"), "z": [4, 3, 2, 1]},
        [9, 4, 7, 1],
    )
    table["d"] = [Decimal(v) / 100 for v in (125, -50, 1, 99)]
    table["label"] = pd.Categorical(words)
    table.to_parquet(where / "a.parquet")
    case(
        where,
        "{files: a.parquet, label: label, covariates: z}",
        table[["f", "u", "d"]].to_numpy(float),
        y,
        covariates=[[4], [3], [2], [1]],
    )


def preparation_case():
    where = folder("preparation")
    samples = rng.normal(0, 10, (4, 400)).astype("f4")
    samples[0, 205] = 900
    onsets = np.array([40, 120, 200, 300])
    np.savez(where / "a.npz", eeg=samples, at=onsets, y=[0, 1, 1, 0], names=[*NAMES, "EOG"])

    def passed(band):
        return signal.sosfiltfilt(
            signal.butter(2, band, "band", fs=40, output="sos"), samples.astype(float)
        )

    raw = mne.io.RawArray(
        passed([1, 12])[:3] * 1e-6, mne.create_info(NAMES, 40, "eeg")
    ).set_eeg_reference()
    events = np.c_[onsets, [0] * 4, [1, 2, 2, 1]]
    X, y = cut(raw, [1, 2], -8, 16, events, baseline=(-0.2, -0.125), reject={"eeg": 1e-4})
    assert len(y) == 3
    covariates = [
        [np.log(passed([1, 12])[3, t : t + 8].var()), passed([1, 4])[3, t - 20 : t].var()]
        for t in onsets[[0, 1, 3]]
    ]
    block = (
        "{files: a.npz, signal: eeg, event-samples: at, label: y,"
        " channel-names: names, sample-rate: 40,"
        " filter: {band: [1, 12], order: 2}, reference: average,"
        " epoch: [0, 0.2], baseline: [-0.2, -0.1],"
        " reject: {peak-to-peak: 100},"
        " covariates: [{log-power: eog}, {power: EOG, band: [1, 4], order: 2, seconds: [-0.5, 0]}]}"
    )
    case(where, block, X[:, :, 8:], y, covariates=covariates)


edf_cases()
gdf_cases()
brainvision_cases()
bids_case()
eeglab_cases()
fif_cases()
array_cases()
preparation_case()
save("formats", {"cases": cases})
