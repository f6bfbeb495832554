"""The work of jobs/rank-eegmmidb.yaml's first three pipelines as a MOABB evaluation.

MOABB reads, filters and cuts the files itself. Each run is a session, as in the job.
"""

import argparse
import tempfile
from pathlib import Path

import mne
from mne.decoding import CSP
from moabb.datasets.base import BaseDataset
from moabb.evaluations import CrossSessionEvaluation
from moabb.paradigms import LeftRightImagery
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

RATE = 160


class LocalPhysionet(BaseDataset):  # type: ignore[misc]
    """Files such as S001R04.edf in one folder. Nothing is downloaded."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        super().__init__(
            subjects=sorted({int(path.name[1:4]) for path in folder.glob("S???R??.edf")}),
            sessions_per_subject=3,
            events={"left_hand": 1, "right_hand": 2},
            code="LocalPhysionet",
            # MNE includes an epoch's last sample.
            interval=[0.5, 3.5 - 1 / RATE],
            paradigm="imagery",
        )

    def data_path(self, subject: int, *_: object, **__: object) -> list[Path]:
        return sorted(self.folder.glob(f"S{subject:03}R??.edf"))

    def _get_single_subject_data(self, subject: int) -> dict[str, dict[str, mne.io.BaseRaw]]:
        sessions = {}
        for index, path in enumerate(self.data_path(subject)):
            raw = mne.io.read_raw_edf(path, preload=True)
            raw.annotations.rename({"T1": "left_hand", "T2": "right_hand"})
            sessions[str(index)] = {"0": raw}
        return sessions


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    mne.set_log_level("ERROR")
    pipelines = {
        "CSP LDA": make_pipeline(CSP(4), LinearDiscriminantAnalysis()),
        "MDM": make_pipeline(Covariances("oas"), MDM()),
        "tangent": make_pipeline(Covariances("oas"), TangentSpace(), LogisticRegression()),
    }
    with tempfile.TemporaryDirectory() as store:
        results = CrossSessionEvaluation(
            paradigm=LeftRightImagery(fmin=8, fmax=30),
            datasets=[LocalPhysionet(args.data)],
            hdf5_path=store,
            n_jobs=-1,
        ).process(pipelines)
    rows = results.rename(columns={"session": "repetition", "score": "peer"})
    rows[["subject", "repetition", "pipeline", "peer"]].to_json(args.out, orient="records")


if __name__ == "__main__":
    main()
