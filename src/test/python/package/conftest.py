import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

# An import would write __pycache__ among the jar's sources, and the launcher would build again.
for name in "discern_factories", "discern_moabb", "discern_reach", "discern_scores":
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
