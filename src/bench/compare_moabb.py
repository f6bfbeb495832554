"""Times three pipelines of jobs/rank-eegmmidb.yaml against MOABB and compares each fold's AUC."""

import argparse
import sys
from pathlib import Path

import pandas as pd
from compare import BENCH, OURS, ROOT, THEIRS, WORK, discern, report
from measure import measure

PIPELINES = (
    "pipelines={CSP LDA: [csp, lda], MDM: [covariances, mdm],"
    " tangent: [covariances, tangent-space, {logistic-regression: {standardize: false}}]}"
)
# A fold has 7 × 8 pairs of trials, so this allows one pair to change places.
TOLERANCE = 0.02


def agreement(results: Path, peer: Path) -> str:
    ours = pd.read_parquet(results / "scores").astype({"subject": int})
    theirs = pd.read_json(peer, precise_float=True)
    both = ours.merge(theirs, on=["subject", "repetition", "pipeline"])
    gaps = (both.auc - both.peer).abs()
    if len(both) != len(theirs) or both.empty or not (gaps < TOLERANCE).all():
        raise SystemExit(f"MOABB disagrees:\n{both[['subject', 'pipeline', 'auc', 'peer']]}")
    return (
        f"{(gaps < 1e-6).sum()} of {len(both)} AUCs are equal; the largest gap is {gaps.max():.3f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with S001R04.edf and the others")
    data = parser.parse_args().data
    WORK.mkdir(parents=True, exist_ok=True)
    ours = discern(ROOT / "jobs" / "rank-eegmmidb.yaml", "--data", data, "--set", PIPELINES, runs=1)
    theirs = measure(sys.executable, BENCH / "moabb_peer.py", data, THEIRS)
    report("Motor imagery, each run held out", ours, "MOABB", theirs, agreement(OURS, THEIRS))


if __name__ == "__main__":
    main()
