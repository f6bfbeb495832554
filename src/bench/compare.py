"""Times discern and its peers on the same work, checks that they agree, and prints the ratios."""

import argparse
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from measure import Measured, measure

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent.parent
WORK = ROOT / "target" / "bench"
OURS = WORK / "results"
THEIRS = WORK / "peer.json"
ILDA = ROOT / "jobs" / "ilda-vs-covlda.yaml"
CURVE = BENCH / "p300-curve.yaml"
FEW, MANY = 1000, 10_000
PARTS = ["start", "ilda", "numpy", "p300", "p300-lda", "fallback", "kernels"]


def discern(study: Path, *options: str | Path, runs: int = 3) -> Measured:
    """The median of a few runs, each a whole process."""
    results = []
    for _ in range(runs):
        shutil.rmtree(OURS, ignore_errors=True)
        results.append(measure(ROOT / "discern", "run", study, "--out", OURS, *options))
    return sorted(results, key=lambda result: result.seconds)[runs // 2]


def java(main: str, *args: str | Path) -> None:
    libraries = (WORK / "classpath").read_text()
    path = os.pathsep.join([str(WORK / "classes"), str(WORK / "test-classes"), libraries])
    subprocess.run(["java", "-cp", path, main, *args], check=True)


def report(work: str, ours: Measured, peer: str, theirs: Measured, agreement: str) -> None:
    print(f"{work}: {theirs.seconds / ours.seconds:.1f}x")
    print(f"  discern: {ours}\n  {peer}: {theirs}\n  {agreement}", flush=True)


def ilda_peer(peer: str, repetitions: int) -> tuple[Measured, str]:
    """Runs a peer, and compares its means with ours, which come from other draws."""
    theirs = measure(sys.executable, BENCH / "ilda_peers.py", peer, repetitions, THEIRS)
    both = our_ilda(repetitions)[1].merge(pd.read_json(THEIRS, precise_float=True))
    # Next to 1 the scores are too skewed for a z value; the floor stands for 10 of 1e6 test rows.
    z = (both["mean"] - both.peer_mean).abs() / np.hypot(both.mcse, both.peer_mcse).clip(1e-5)
    if len(both) != 216 or not z.max() < 4.5:
        raise SystemExit(f"{peer} disagrees:\n{both[~(z < 4.5)]}")
    return theirs, f"216 means agree; the furthest are {z.max():.1f} standard errors apart"


@cache
def our_ilda(repetitions: int) -> tuple[Measured, pd.DataFrame]:
    measured = discern(ILDA, "--set", f"protocol.repetitions={repetitions}")
    return measured, pd.read_parquet(OURS / "summary")


def ilda(full: bool) -> None:
    theirs, agreement = ilda_peer("sklearn", FEW)
    report(f"iLDA, {FEW} repetitions", our_ilda(FEW)[0], "scikit-learn", theirs, agreement)
    if full:
        theirs, agreement = ilda_peer("sklearn", MANY)
    else:
        theirs = replace(theirs, seconds=theirs.seconds * MANY / FEW)
        agreement = "scikit-learn's time is scaled from the run above; --full measures it"
    report(f"iLDA, {MANY} repetitions", our_ilda(MANY)[0], "scikit-learn", theirs, agreement)


def numpy_rates() -> None:
    """Start-up cancels in the difference between a long and a short run."""
    short, long = our_ilda(FEW)[0], our_ilda(MANY)[0]
    ours = 36 * (MANY - FEW) / (long.seconds - short.seconds)
    print(f"iLDA once running: discern {ours:,.0f} repetitions/s ({short}; {long})")
    for peer in ["numpy", "numpy-wishart"]:
        short = ilda_peer(peer, FEW)[0]
        long, agreement = ilda_peer(peer, MANY)
        theirs = 36 * (MANY - FEW) / (long.seconds - short.seconds)
        print(f"  {peer}: {theirs:,.0f}/s, {ours / theirs:.1f}x ({long}); {agreement}", flush=True)


def p300(data: Path, with_lda: bool) -> None:
    added = ["--set", "pipelines.LDA=[{bin-means: {bins: 40}}, lda]"] if with_lda else []
    ours = discern(CURVE, "--data", data, *added)
    splits = WORK / "splits.json"
    java("discern.bench.ExportSplits", CURVE, data, splits)
    methods = ["shrinkage", "two-step"] + ["LDA"] * with_lda
    theirs = measure(sys.executable, BENCH / "p300_peer.py", data, splits, THEIRS, *methods)
    both = pd.read_parquet(OURS / "scores").merge(pd.read_json(THEIRS, precise_float=True))
    gaps = (both.auc - both.peer).abs()
    if len(both) != 400 * len(methods) or not (gaps < 0.005).all():
        raise SystemExit(f"scikit-learn disagrees:\n{both[~(gaps < 0.005)]}")
    largest = ", ".join(
        f"{name} {gap:.0e}" for name, gap in gaps.groupby(both.pipeline).max().items()
    )
    report(
        f"P300, {' + '.join(methods)}",
        ours,
        "scikit-learn",
        theirs,
        f"AUCs differ by up to: {largest}",
    )


def start_up() -> None:
    for command in [["--help"], ["check", str(ILDA)]]:
        seconds = sorted(measure(ROOT / "discern", *command).seconds for _ in range(5))[2]
        print(f"discern {command[0]}: {seconds:.2f} s", flush=True)


def fallback(data: Path | None) -> None:
    print(f"iLDA on netlib: {discern(ILDA, '--blas', 'netlib', runs=1)}")
    if data:
        print(f"P300 on netlib: {discern(CURVE, '--data', data, '--blas', 'netlib', runs=1)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder of the Wadsworth recordings")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--full", action="store_true", help="run scikit-learn's 10,000 repetitions")
    args = parser.parse_args()
    for part in args.only:
        match part:
            case "start":
                start_up()
            case "ilda":
                ilda(args.full)
            case "numpy":
                numpy_rates()
            case "p300" | "p300-lda" if args.data:
                p300(args.data, with_lda=part == "p300-lda")
            case "fallback":
                fallback(args.data)
            case "kernels":
                java("discern.bench.Kernels")
            case _:
                print(f"{part}: skipped; name the Wadsworth recordings with --data")


if __name__ == "__main__":
    main()
