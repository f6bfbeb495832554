"""Which edits to the user's modules concern an estimator."""

import pytest
from discern_reach import reached

LAB = """
import numpy as np
from sklearn.svm import SVC
import tools

GAIN = 2
random = np.random.default_rng(0)


def scaled(x):
    return GAIN * x


class Base:
    depth = 1


class A(Base):
    def fit(self, X, y):
        from late import last

        return SVC(), scaled(X), tools.used(X), last, getattr(self, self.name)


# The second try.
class B:
    def fit(self, X, y):
        return 7


if __name__ == "__main__":
    print(A, B)
"""
MODULES = {
    "lab": LAB,
    "tools": "def used(x):\n    return x + 1\ndef unused(x):\n    return x - 1\n",
    "late": "last = 5\n",
    "other": "print('unrelated')\n",
}


def hashes(old="", new="", lab=LAB):
    modules = {**MODULES, "lab": lab}
    assert any(old in code for code in modules.values())
    sources = {
        name: (f"{name}.py", code.replace(old, new).encode()) for name, code in modules.items()
    }
    return reached(sources, ["lab", "A"])


@pytest.mark.parametrize(
    "edit",
    [
        ("GAIN = 2", "GAIN = 3"),
        ("GAIN * x", "GAIN + x"),
        ("depth = 1", "depth = 2"),
        ("x + 1", "x + 2"),
        ("last = 5", "last = 6"),
        ("import SVC", "import NuSVC as SVC"),
        ("default_rng(0)", "default_rng(1)"),
        ("class B:", "Base.depth = 3\nclass B:"),
        ("class B:", "@register\nclass B:"),
        ("class B:", "class B:\n    drawn = random.random()"),
        ("class B:", "class A:"),
    ],
)
def test_an_edit_that_can_change_the_estimator_counts(edit):
    assert hashes(*edit) != hashes()


@pytest.mark.parametrize(
    "edit",
    [
        ("return 7", "return 8"),
        ("second try", "third try"),
        ("# The second", "LIMIT = 3\nclass C(A): pass\n# The second"),
        ("import SVC", "import SVC, NuSVC"),
        ("x - 1", "x - 2"),
        ("print(A, B)", "print(B)"),
        ("unrelated", "changed"),
    ],
)
def test_an_edit_elsewhere_does_not(edit):
    assert hashes(*edit) == hashes()


@pytest.mark.parametrize(
    "lookup", ["globals()[X]", "getattr(tools, X)", "Base.__subclasses__()", "sys.modules[X]"]
)
def test_code_that_looks_names_up_reaches_everything(lookup):
    lab = LAB.replace("SVC()", lookup)
    assert hashes("return 7", "return 8", lab) != hashes(lab=lab)
