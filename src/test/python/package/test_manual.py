"""The manual's Python examples, as they are printed."""

import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[4] / "docs" / "python.md"


def blocks(language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGE.read_text())


@pytest.mark.slow
def test_the_python_page_runs_from_top_to_bottom(tmp_path, monkeypatch):
    method, session = blocks("python")
    (tmp_path / "lab.py").write_text(method)
    (tmp_path / "study.yaml").write_text(blocks("yaml")[0])
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(session, names)
    scores = names["results"].scores
    assert set(scores["pipeline"]) == {"toeplitz", "mine", "MDM"}
    assert (scores["status"] == "ok").all()
    assert len(names["results"].comparisons) > 0
