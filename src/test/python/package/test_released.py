"""What a script written against release 0.2.0 relies on, as release.py recorded it."""

import json
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from surface import surface

import discern
from discern import plots

RELEASED = Path(__file__).parents[2] / "resources" / "released" / "0.2.0"
FOLDER = RELEASED / "results" / "combined"
BEFORE = json.loads((RELEASED / "python.json").read_text())


@pytest.fixture(scope="module")
def now():
    return surface(FOLDER)


@pytest.mark.parametrize("name", BEFORE["functions"])
def test_a_function_takes_the_calls_that_it_took(name, now):
    before, after = BEFORE["functions"][name], now["functions"][name]
    positional = [parameter for parameter in before if parameter[1] != "KEYWORD_ONLY"]
    assert [p[:2] for p in after[: len(positional)]] == [p[:2] for p in positional]
    defaults = {parameter: default for parameter, _, default in after}
    for parameter, _, default in before:
        assert parameter in defaults
        assert default in ("required", defaults.pop(parameter))
    assert all(defaults.get(p) != "required" for p, kind, _ in after if "VAR_" not in kind)


def test_classes_keep_their_bases_and_results_their_attributes(now):
    for name, bases in BEFORE["bases"].items():
        assert set(bases) <= set(now["bases"][name])
    assert BEFORE["attributes"].items() <= now["attributes"].items()


def test_a_released_folder_is_read_and_drawn():
    results = discern.open(FOLDER)
    assert results.datasets == ["north", "south"]
    assert len(results.to_moabb("auc")) == 4 * len(results.pipelines)
    assert results.findings[0] in repr(results)
    assert plots.scores(results).axes
    assert plots.differences(results).axes
    assert plots.forest(results, "LDA", "pooled").axes
    plt.close("all")
