"""What the scripts that make reference values share."""

import json
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "resources" / "reference"


def save(name, values):
    """Write values, NumPy's included, to the file that Reference.load(name) reads."""
    text = json.dumps(values, default=lambda array: array.tolist(), separators=(",", ":"))
    (FOLDER / f"{name}.json").write_text(text + "\n")
