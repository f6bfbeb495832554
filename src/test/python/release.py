"""Records what a release offers and writes, into src/test/resources/released.

Give the checkout of the release, with its jar built, and its version. What has been recorded is
never made anew: users have such folders, so a test that fails on one needs code that reads it.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import edfio
import numpy as np
import pandas as pd

CHECKOUT, VERSION = Path(sys.argv[1]).absolute(), sys.argv[2]
FIRST = VERSION == "0.1.0"
RELEASED = Path(__file__).parents[1] / "resources" / "released" / ("" if FIRST else VERSION)
LAUNCHER = CHECKOUT / "discern"


def discern(*words, cwd=None):
    return subprocess.run(
        [LAUNCHER, *words], cwd=cwd, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def write_commands():
    listing = discern("--help").split("Commands:")[1].split("\n\n")[0]
    lines = [
        " ".join([name, *sorted(set(re.findall(r"(?m)(?<=^ {6})--[a-z-]+|(?<=-\w, )--\w+", text)))])
        for name in re.findall(r"(?m)^  (\w+)", listing)
        for text in [discern(name, "--help")]
    ]
    (RELEASED / "commands.txt").write_text("\n".join(lines) + "\n")


def write_keys():
    """The reference without its prose."""
    lines = [
        " | ".join(line.split(" | ")[:3]) + " |" if line.startswith("| `") else line
        for line in discern("keys").splitlines()
        if line.startswith(("#", "| `"))
    ]
    (RELEASED / "keys.txt").write_text("\n".join(lines) + "\n")


def write_data(folder):
    rng = np.random.default_rng(1)

    def table(name, **columns):
        pd.DataFrame(columns).round(2).to_csv(folder / name, index=False)

    for subject in 1, 2:
        code = np.zeros(760, int)
        code[16:736:12] = 1 + (rng.permutation(60) % 3 == 0)
        code[19:739:12] = 3
        response = np.convolve(code == 2, np.hanning(10))[:760]
        noise = rng.normal(size=(3, 760))
        table(f"oddball{subject}.csv", Cz=noise[0] + response, Pz=noise[1], EOG=noise[2], code=code)
    y = rng.permutation(40) % 2
    a, b = rng.normal(size=(2, 40))
    table("clock.csv", Time=1000 + 4 * np.arange(40), subject=np.arange(40) // 10, a=a + y, y=y)
    table("copies.csv", **{n: np.tile(v[:20], 2) for n, v in dict(a=a, b=b, c=a * b, y=y).items()})
    table("numbered.csv", **{"1.1": a + 3 * y, "1.10": b, "y": y})
    marks = np.zeros(1344)
    marks[32:1312:8] = np.repeat(rng.permutation(8) % 2 + 1, 20)
    np.savez(folder / "runs.npz", x=rng.normal(size=(1344, 2)).astype("f4"), marks=marks)
    marks = np.zeros(360)
    marks[8:328:8] = 1 + np.arange(40) // 20
    np.savez(folder / "blocks.npz", x=rng.normal(size=(360, 2)).astype("f4"), marks=marks)
    signals = rng.normal(size=(3, 656))
    signals[2] = 0
    signals[2, 8:648:16] = 1 + y
    edfio.Edf(
        [
            edfio.EdfSignal(signal, 8, label=name)
            for signal, name in zip(signals, ["C3", "C4", "MARKER"], strict=True)
        ],
        annotations=[edfio.EdfAnnotation(1 + 2 * i, None, "ab"[k]) for i, k in enumerate(y)],
    ).write(folder / "marker.edf")


def write_spellers(folder):
    """Two data sets of two subjects. A selection is two rounds of four codes."""
    rng = np.random.default_rng(2)
    for name in "north1", "north2", "south1", "south2":
        flashes = np.concatenate([1 + rng.permutation(4) for _ in range(16)])
        code, target = np.zeros((2, 272), "i1")
        code[8:264:4] = flashes
        target[8:264:4] = flashes == np.repeat(rng.integers(1, 5, 8), 8)
        x = rng.normal(size=(272, 2)) + np.convolve(target, [0, 1, 1])[:272, None]
        np.savez_compressed(folder / f"{name}.npz", x=x.astype("f4"), code=code, target=target)


def write_misread(folder):
    """A gyroscope beside the electrodes, and one subject in two spellings."""
    rng = np.random.default_rng(3)
    columns = dict(zip(["C3", "C4", "GyroX"], rng.normal(size=(3, 64)).round(2), strict=True))
    code = np.zeros(64, int)
    code[::4] = 1 + np.arange(16) % 2
    pd.DataFrame(columns | {"code": code}).to_csv(folder / "headset-Anna.csv", index=False)
    rows = {"who": np.repeat(["Anna", "ANNA"], 16), "y": np.arange(32) % 2}
    pd.DataFrame(rows | {"x": columns["C3"][:32]}).to_csv(folder / "spellings.csv", index=False)


def write_python():
    described = subprocess.check_output(
        [sys.executable, "-B", Path(__file__).parent / "package" / "surface.py"]
        + [RELEASED / "results" / "combined"],
        env=os.environ | {"PYTHONPATH": str(CHECKOUT / "src" / "main" / "python")},
    )
    parts = [
        f' "{part}": {{\n' + ",\n".join(f'  "{k}": {json.dumps(v)}' for k, v in names.items())
        for part, names in json.loads(described).items()
    ]
    (RELEASED / "python.json").write_text("{\n" + "\n },\n".join(parts) + "\n }\n}\n")


def write_results():
    # The folders record where their data was, so that place has no user's name in it.
    scratch = Path(tempfile.gettempdir()) / "discern-release"
    shutil.copytree(RELEASED / "studies", scratch)
    try:
        for study in sorted(scratch.glob("*.yaml")):
            out = RELEASED / "results" / study.stem
            if not out.exists():
                python = ["--python", "python3"] if "python:" in study.read_text() else []
                discern("run", study.name, "--out", str(out.absolute()), *python, cwd=scratch)
                (out / "report.html").unlink()
    finally:
        shutil.rmtree(scratch)


write_commands()
write_keys()
(write_data if FIRST else write_spellers)(RELEASED / "studies")
if not FIRST:
    write_misread(RELEASED / "studies")
write_results()
if not FIRST:
    write_python()
