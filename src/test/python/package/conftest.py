import sys
from pathlib import Path
from types import ModuleType

import matplotlib.pyplot as plt
import numpy as np
import pytest

import discern

# An import would write __pycache__ among the jar's sources, and the launcher would build again.
for part in "descriptions", "factories", "moabb", "reach", "scores":
    name = f"discern_{part}"
    file = Path(__file__).parents[3] / f"main/resources/discern/model/python/{name}.py"
    sys.modules[name] = ModuleType(name)
    exec(compile(file.read_bytes(), file, "exec"), vars(sys.modules[name]))


@pytest.fixture(scope="session")
def erps():
    """Epochs of four channels and 16 samples, with a weak response in the second class."""
    random = np.random.default_rng(1)
    y = np.arange(60) % 2
    x = random.normal(size=(60, 4, 16)) * np.array([1, 2, 3, 4])[:, None]
    x[y == 1, :2, 4:9] += 0.5
    x[y == 1, 3] *= 1.2
    return x, y


@pytest.fixture(scope="session")
def crowd(tmp_path_factory):
    """Results of 20 subjects and 13 pipelines, some of whose names are long or awkward."""
    names = [
        "LDA",
        "xDAWN covariances, tangent space and logistic regression",
        "filter_bank_common_spatial_patterns_with_shrinkage",
        r"_a $\frac$ b",
        "[first] 50% & #1 {x} ~ ^",
        '*star <b> | "q" -- µV é č ß α−β',
        *(f"shrinkage {n}" for n in range(7)),
    ]
    study = {
        "data": {
            "simulate": "gaussian",
            "variables": 8,
            "distance": 2,
            "subjects": 20,
            "epochs": 90,
        },
        "protocol": {"type": "learning-curve", "train-sizes": [12, 24, 48], "test-from": 48},
        "pipelines": {
            name: [{"shrinkage-lda": {"gamma": place / 12}}] for place, name in enumerate(names)
        },
        "metrics": ["auc", "error"],
    }
    return discern.run(study, tmp_path_factory.mktemp("crowd"), progress=False)


@pytest.fixture
def closing_figures():
    yield
    plt.close("all")
