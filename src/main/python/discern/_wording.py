"""Puts the engine's messages in a Python caller's terms: arguments, and not options or files."""

import re
from pathlib import Path

_PICKLE = r"(\w*)-[0-9a-f]{16}\.pkl"
_OPTIONS = [
    (r"--set ([\w.-]+)=false\b", r"set={'\1': False}"),
    (r"--set ([^=]+?)=(\{.*?\}+(?=: )|.*?(?=: |\.?$))", r"set={'\1': \2}"),
    (r"--master ([^\s:]\S*?)(?=:? |$)", r"master='\1'"),
    (r"--(out|data|master)\b", r"\1="),
]
_ESTIMATORS = [
    (
        rf"the pipeline ('.*?') was [^;]*?{_PICKLE}[^;]*? and is now [^;]*?{_PICKLE}[^;]*?"
        r"(?=; |\. Undo)",
        r"the pipeline \1 has changed, and so needs a new name",
    ),
    (_PICKLE, r"\1"),
]
_ARRAYS = [
    (
        r"there is no variable ('.*?')\.( Did you mean '(?![Xy]_*').*?'\?)?.*",
        r"the metadata have no column \1.\2 Columns come with data=(X, y, metadata); if this folder"
        " was begun without them, name another with out=.",
    ),
    (r" Is data\.label right\?", " Is y right?"),
    (r"See data\.label and data\.classes", "See y and data.classes"),
]


def reworded(message: str, results: Path) -> str:
    """A message about the run in a result folder. Call this while that run's inputs are there."""
    rules = [(r"(?<![\w'-])" + option, text) for option, text in _OPTIONS] + _ESTIMATORS
    files = {file.name for file in results.glob("_state/inputs/data-*/*")}
    for name in sorted(files, key=len, reverse=True):
        subject = re.sub(r"(\.npz|-epo\.fif|_raw\.fif)$", "", name)
        if subject != name and name in message:
            argument = "data" if files == {name} else f"data (subject {subject})"
            file = rf"(?<![\w./-]){re.escape(name)}(?!\w)"
            rules += [
                (file + ": this data file", argument + ": it"),
                (file + r": (epoch \d+)", argument + r": counting from 1, \1"),
                (file, argument),
            ]
            rules += _ARRAYS if name.endswith(".npz") else []
    for pattern, text in rules:
        message = re.sub(pattern, text, message)
    return message


def not_scored(count: int, reason: str) -> str:
    """The engine's reasons speak of one epoch."""
    each = ", each" if count > 1 and reason.startswith(("it ", "its ")) else ""
    return f"Not scored: {count}{each} because {reason}."
