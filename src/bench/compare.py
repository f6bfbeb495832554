"""Times discern and its peers on the same work, checks that they agree, and prints the ratios."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import left_out
import numpy as np
import pandas as pd
from measure import Measured, measure

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent.parent
WORK = ROOT / "target" / "bench"
OURS = WORK / "results"
THEIRS = WORK / "peer.json"
SPLITS = WORK / "splits.json"
ILDA = ROOT / "jobs" / "ilda-vs-covlda.yaml"
CURVE = BENCH / "p300-curve.yaml"
IMAGERY = BENCH / "imagery.yaml"
FLICKER = BENCH / "flicker-curve.yaml"
PARTS = ["start", "imagery", "ilda", "wishart", "numpy", "p300", "p300-lda", "left-out"]
PARTS += ["flicker", "fallback", "kernels"]


def discern(study: Path, *options: str | Path, runs: int, heap: str = "") -> Measured:
    """The median of a few runs, each a whole process."""
    launcher: list[str | Path] = ["env", f"DISCERN_HEAP={heap}", ROOT / "discern"]
    results = []
    for _ in range(runs):
        shutil.rmtree(OURS, ignore_errors=True)
        results.append(measure(*launcher, "run", study, "--out", OURS, *options))
    return sorted(results, key=lambda result: result.seconds)[runs // 2]


def java(main: str, *args: str | Path) -> None:
    libraries = (WORK / "classpath").read_text()
    path = os.pathsep.join([str(WORK / "classes"), str(WORK / "test-classes"), libraries])
    subprocess.run(["java", main, *args], env={**os.environ, "CLASSPATH": path}, check=True)


def report(work: str, ours: Measured, peer: str, theirs: Measured, agreement: str) -> None:
    print(f"{work}: {theirs.seconds / ours.seconds:.1f}x")
    print(f"  discern: {ours}\n  {peer}: {theirs}\n  {agreement}", flush=True)


def scaled(count: int, size: float) -> int:
    return max(1, round(count * size))


def equal_aucs(peer: str, keys: list[str], tolerance: float) -> str:
    """Compares each of our rows with the peer's on the same split."""
    ours = pd.read_parquet(OURS / "scores")
    theirs = pd.read_json(THEIRS, precise_float=True, dtype={"subject": str})
    both = ours.merge(theirs, on=[*keys, "repetition", "pipeline"])
    gaps = (both.auc - both.peer).abs()
    if not len(both) == len(ours) == len(theirs) or not (gaps < tolerance).all():
        raise SystemExit(f"{peer} disagrees:\n{both[~(gaps < tolerance)]}")
    largest = gaps.groupby(both.pipeline).max().items()
    return f"{(gaps < 1e-9).sum()} of {len(both)} AUCs are equal; the largest gaps: " + ", ".join(
        f"{name} {gap:.0e}" for name, gap in largest
    )


def imagery(data: Path, rounds: int, runs: int) -> None:
    setting = f"protocol.repetitions={rounds}"
    ours = discern(IMAGERY, "--data", data, "--set", setting, runs=runs)
    java("discern.bench.ExportSplits", IMAGERY, data, SPLITS, setting)
    theirs = measure(sys.executable, BENCH / "imagery_peer.py", data, SPLITS, THEIRS)
    # A fold has 9 × 9 pairs, and scikit-learn's optimizer stops early enough for one to turn.
    agreement = equal_aucs("pyRiemann", ["subject"], 0.02)
    report(f"Motor imagery, {10 * rounds} fits of each", ours, "pyRiemann", theirs, agreement)


@cache
def our_ilda(repetitions: int, runs: int) -> tuple[Measured, pd.DataFrame]:
    measured = discern(ILDA, "--set", f"protocol.repetitions={repetitions}", runs=runs)
    return measured, pd.read_parquet(OURS / "summary")


@cache
def ilda_peer(peer: str, repetitions: int, runs: int) -> tuple[Measured, str]:
    """Runs a peer, and compares its means with ours, which come from other draws."""
    theirs = measure(sys.executable, BENCH / "ilda_peers.py", peer, repetitions, THEIRS)
    both = our_ilda(repetitions, runs)[1].merge(pd.read_json(THEIRS, precise_float=True))
    # Next to 1 the scores are too skewed for a z value; the floor stands for 10 of 1e6 test rows.
    z = (both["mean"] - both.peer_mean).abs() / np.hypot(both.mcse, both.peer_mcse).clip(1e-5)
    if len(both) != 216 or not z.max() < 4.5:
        raise SystemExit(f"{peer} disagrees:\n{both[~(z < 4.5)]}")
    return theirs, f"216 means agree; the furthest are {z.max():.1f} standard errors apart"


def ilda(peer: str, repetitions: int, runs: int) -> None:
    ours = our_ilda(repetitions, runs)[0]
    report(f"iLDA, {repetitions} repetitions", ours, peer, *ilda_peer(peer, repetitions, runs))


def ilda_extrapolated(few: int, many: int, runs: int) -> None:
    theirs = ilda_peer("sklearn", few, runs)[0]
    report(
        f"iLDA, {many} repetitions",
        our_ilda(many, runs)[0],
        "sklearn",
        replace(theirs, seconds=theirs.seconds * many / few),
        "scikit-learn's time is scaled from the run above; --full measures it",
    )


def numpy_rates(few: int, many: int, runs: int) -> None:
    """Start-up cancels in the difference between a long and a short run."""
    short, long = our_ilda(few, runs)[0], our_ilda(many, runs)[0]
    ours = 36 * (many - few) / (long.seconds - short.seconds)
    print(f"iLDA once running: discern {ours:,.0f} repetitions/s ({short}; {long})")
    for peer in ["numpy", "numpy-wishart"]:
        short = ilda_peer(peer, few, runs)[0]
        long, agreement = ilda_peer(peer, many, runs)
        theirs = 36 * (many - few) / (long.seconds - short.seconds)
        print(f"  {peer}: {theirs:,.0f}/s, {ours / theirs:.1f}x ({long}); {agreement}", flush=True)


def p300(data: Path, subsets: int, runs: int, with_lda: bool) -> None:
    setting = f"protocol.repetitions={subsets}"
    added = ["--set", "pipelines.LDA=[{bin-means: {bins: 40}}, lda]"] if with_lda else []
    ours = discern(CURVE, "--data", data, "--set", setting, *added, runs=runs)
    java("discern.bench.ExportSplits", CURVE, data, SPLITS, setting)
    methods = ["shrinkage", "two-step"] + ["LDA"] * with_lda
    theirs = measure(sys.executable, BENCH / "p300_peer.py", data, SPLITS, THEIRS, *methods)
    agreement = equal_aucs("scikit-learn", ["train_size"], 0.005)
    report(f"P300, {subsets} subsets, {' + '.join(methods)}", ours, "sklearn", theirs, agreement)


def flicker(data: Path, subsets: int, runs: int) -> None:
    """The peers depart from the papers, so their accuracies are near ours and not equal."""
    setting = f"protocol.repetitions={subsets}"
    ours = discern(FLICKER, "--data", data, "--set", setting, runs=runs)
    java("discern.bench.ExportSplits", FLICKER, data, SPLITS, setting)
    theirs = measure(sys.executable, BENCH / "flicker_peer.py", data, SPLITS, THEIRS)
    both = pd.read_parquet(OURS / "scores").merge(pd.read_json(THEIRS))
    means = both.groupby("pipeline")[["accuracy", "peer"]].mean()
    if len(both) != 10 * subsets or not (means.accuracy > means.peer - 0.03).all():
        raise SystemExit(f"The peers disagree:\n{means}")
    agreement = "mean accuracies, ours and theirs: " + ", ".join(
        f"{name} {row.accuracy:.3f} and {row.peer:.3f}" for name, row in means.iterrows()
    )
    report(f"TRCA and TDCA, {5 * subsets} fits of each", ours, "meegkit, MOABB", theirs, agreement)


def leaving_out(subjects: int, epochs: int, heap: str, runs: int) -> Measured:
    with tempfile.TemporaryDirectory() as scratch:
        study = left_out.write_study(Path(scratch, "data"), subjects, epochs)
        ours = discern(study, runs=runs, heap=heap)
        aucs = pd.read_parquet(OURS / "scores").astype({"subject": int}).set_index("subject").auc
        for subject in (1, subjects):
            expected = left_out.reference_auc(study.parent, subjects, subject)
            if aucs.count() != subjects or not abs(aucs[subject] - expected) < 1e-9:
                raise SystemExit(f"NumPy has {expected} for subject {subject}, and we:\n{aucs}")
    print(f"  {subjects} subjects: {ours}; the first and last AUC equal NumPy's", flush=True)
    return ours


def growth(subjects: int, epochs: int, heap: str, runs: int) -> None:
    print(f"Leaving out one subject of {epochs} x 1280, in a heap of {heap or 'the default size'}:")
    few, many = (leaving_out(count, epochs, heap, runs) for count in (subjects, 4 * subjects))
    print(f"  four times the subjects take {many.seconds / few.seconds:.1f} times as long")


def start_up() -> None:
    for command in [["--help"], ["check", str(ILDA)]]:
        seconds = sorted(measure(ROOT / "discern", *command).seconds for _ in range(5))[2]
        print(f"discern {command[0]}: {seconds:.2f} s", flush=True)


def fallback(data: Path | None) -> None:
    print(f"iLDA on netlib: {discern(ILDA, '--blas', 'netlib', runs=1)}")
    if data:
        print(f"P300 on netlib: {discern(CURVE, '--data', data, '--blas', 'netlib', runs=1)}")


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, help="the folder of the Wadsworth recordings")
    add("--imagery", type=Path, help="the folder of PhysioNet's S001R04.edf and the others")
    add("--flicker", type=Path, help="the folder of the Oz-Speller's S1-run1.npy and the others")
    add("--only", nargs="+", choices=PARTS, default=PARTS)
    add("--size", type=float, default=1, help="scales the repetitions, and left-out's epochs")
    add("--runs", type=int, default=3, help="of discern, for the median")
    add("--subjects", type=int, default=10, help="in the smaller study of left-out")
    add("--heap", default="2g", help="for left-out; '' leaves the launcher's own")
    add("--full", action="store_true", help="run scikit-learn's 10,000 repetitions")
    return parser.parse_args()


def main() -> None:
    args = arguments()
    size, runs = args.size, args.runs
    few, many = scaled(1000, size), scaled(10_000, size)
    for part in args.only:
        match part:
            case "start":
                start_up()
            case "imagery" if args.imagery:
                imagery(args.imagery, scaled(10, size), runs)
            case "imagery":
                print(f"{part}: skipped; name the PhysioNet recordings with --imagery")
            case "flicker" if args.flicker:
                flicker(args.flicker, scaled(20, size), runs)
            case "flicker":
                print(f"{part}: skipped; name the Oz-Speller's recordings with --flicker")
            case "ilda":
                ilda("sklearn", few, runs)
                if args.full:
                    ilda("sklearn", many, runs)
                else:
                    ilda_extrapolated(few, many, runs)
            case "wishart":
                ilda("numpy-wishart", many, runs)
            case "numpy":
                numpy_rates(few, many, runs)
            case "p300" | "p300-lda" if args.data:
                p300(args.data, scaled(50, size), runs, with_lda=part == "p300-lda")
            case "left-out":
                growth(args.subjects, scaled(1500, size), args.heap, runs)
            case "fallback":
                fallback(args.data)
            case "kernels":
                java("discern.bench.Kernels")
            case _:
                print(f"{part}: skipped; name the Wadsworth recordings with --data")


if __name__ == "__main__":
    main()
