"""Executes the notebooks on the small runs that NotebooksIT has put into DISCERN_RESULTS."""

import contextlib
import io
import os
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import nbformat
import pandas as pd
from nbclient import NotebookClient

import discern
from discern import _engine, jobs, plots

NOTEBOOKS = Path(__file__).resolve().parents[3] / "notebooks"
RESULTS = Path(os.environ["DISCERN_RESULTS"])
FIGURES = {
    "bhattacharyya-lda-qda-knn": 1,
    "explorer": 1,
    "is-my-classifier-better": 1,
    "martinez-perez-windows": 5,
    "nguyen-two-step-lda": 7,
    "schloegl-mdbc": 3,
    "trocellier-ilda": 2,
}
TINY = """
data: {simulate: covariate, variables: 2}
protocol: {type: monte-carlo, train-sizes: [20], repetitions: 2}
pipelines: {LDA: [lda]}
"""

sys.path.insert(0, str(NOTEBOOKS))
import discern_results  # noqa: E402


def execute(name, **environment):
    """The outputs of a notebook. The executed copy is kept beside the results, to look at."""
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
    with mock.patch.dict(os.environ, environment):
        NotebookClient(notebook, resources={"metadata": {"path": str(NOTEBOOKS)}}).execute()
    nbformat.write(notebook, RESULTS / f"{name}.ipynb")
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def printed(outputs, stream="stdout"):
    return "".join(output.text for output in outputs if output.get("name") == stream)


def figures(outputs):
    return sum("image/png" in output.get("data", {}) for output in outputs)


class Notebooks(unittest.TestCase):
    def test_each_draws_its_figures_without_a_warning(self):
        for path in sorted(NOTEBOOKS.glob("*.ipynb")):
            with self.subTest(path.stem):
                outputs = execute(path.stem)
                self.assertEqual(printed(outputs, "stderr"), "")
                self.assertNotIn("Running", printed(outputs), "NotebooksIT lacks a small run")
                self.assertEqual(figures(outputs), FIGURES[path.stem])
                if path.stem == "is-my-classifier-better":
                    self.assertEqual(printed(outputs).count("Yours is"), 3)
                    self.assertRegex(str(outputs), 'value="100".*data:image/png')

    def test_none_is_stored_with_outputs(self):
        for path in NOTEBOOKS.glob("*.ipynb"):
            cells = nbformat.read(path, as_version=4).cells
            self.assertFalse(any(cell.get("outputs") for cell in cells), path.name)

    def test_the_explorer_takes_subjects_failures_and_odd_names(self):
        outputs = execute("explorer", DISCERN_EXPLORE=str(RESULTS / "awkward"))
        self.assertEqual(printed(outputs, "stderr"), "")
        self.assertEqual(figures(outputs), 1)
        self.assertIn("singular", str(outputs))


class Module(unittest.TestCase):
    def test_moabb_gets_the_mean_of_each_cell_subject_and_pipeline_at_one_size(self):
        results = discern.open(RESULTS / "awkward")
        scores = pd.read_parquet(RESULTS / "awkward" / "scores")
        for asked, size in (None, 24), (8, 8):
            exported = results.to_moabb("accuracy", asked)
            self.assertEqual(len(exported), 8)
            self.assertEqual(set(exported["samples"]), {size})
            row = exported.query("dataset == 'awkward (time = 6)' and subject == '2'").iloc[0]
            own = scores.query("time == 6 and subject == '2'")
            own = own[(own["train_size"] == size) & (own["pipeline"] == row["pipeline"])]
            self.assertAlmostEqual(row["score"], own["accuracy"].mean(), places=12)
        self.assertEqual(exported["score"].isna().sum(), 2)
        self.assertRaisesRegex(ValueError, "higher", results.to_moabb, "error")
        self.assertRaisesRegex(ValueError, r"\[8, 24\]", results.to_moabb, "accuracy", 9)

    def test_rows_are_never_mixed_into_one_curve(self):
        summary = discern_results.Results(RESULTS / "awkward").summary("accuracy")
        with self.assertRaisesRegex(ValueError, "share a point"):
            plots.curves(summary, "train_size", "accuracy", by=["subject"])

    def test_missing_results_are_made_or_explained(self):
        said = io.StringIO()
        with (
            tempfile.TemporaryDirectory() as empty,
            mock.patch.dict(os.environ, DISCERN_RESULTS=empty, DISCERN_DATA=empty),
            contextlib.redirect_stdout(said),
        ):
            self.assertRaisesRegex(FileNotFoundError, "discern run", discern.open, empty)
            self.assertIsNone(jobs.recorded("graz-table-ii", "graz"))
            for name in "discern", "conf", "pom.xml":
                Path(empty, name).symlink_to(NOTEBOOKS.parent / name)
            Path(empty, "jobs").mkdir()
            Path(empty, "jobs", "tiny.yaml").write_text(TINY)
            with mock.patch.object(_engine, "HOME", Path(empty)):
                self.assertEqual(discern_results.simulated("tiny").pipelines, ["LDA"])
        self.assertIn("Download data set III", said.getvalue())
        self.assertIn(f"Put the recordings into {empty}/graz", said.getvalue())


if __name__ == "__main__":
    unittest.main()
