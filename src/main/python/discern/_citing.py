"""Sets the Methods text as LaTeX, with its citations as commands of natbib."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from discern import _tex


def methods(text: str, works: Sequence[Mapping[str, Any]], bibtex: str) -> str:
    """`works` are those of the outline, in the order of their entries in `bibtex`."""
    keys = re.findall(r"(?m)^@\w+\{(.*),$", bibtex)
    # The folder of an earlier release has entries but no works, and so keeps its citations as text.
    names = [_tex.escaped(_name(work)) for work in works] if len(works) == len(keys) else []
    uses = Counter(names)
    known = {name: key for name, key in zip(names, keys, strict=False) if uses[name] == 1}

    def in_brackets(found: re.Match[str]) -> str:
        cited = [known.get(name, "") for name in found[1].split("; ")]
        return rf"\citep{{{','.join(cited)}}}" if all(cited) else found[0]

    text = re.sub(r"(?<=\d) %", "\N{NARROW NO-BREAK SPACE}%", text)
    body = "\n\n".join(map(_tex.escaped, text.split("\n\n")))
    body = re.sub(r"\(([^()]*)\)", in_brackets, body)
    for name, key in known.items():
        authors, year = name.rsplit(", ", 1)
        body = body.replace(f" {authors} ({year})", rf" \citet{{{key}}}")
    rest = [key for key in keys if not re.search(rf"[{{,]{re.escape(key)}[,}}]", body)]
    body += f"\n\\nocite{{{','.join(rest)}}}" if rest else ""
    _tex.warn_of_letters(body)
    return f"% Needs \\usepackage{{natbib}}, and references.bib.\n{body}\n"


def _name(work: Mapping[str, Any]) -> str:
    """A work as the engine cites it, such as "Ledoit and Wolf, 2004"."""
    authors = work["authors"]
    surnames = [a.split(",")[0].strip() if "," in a else a.split()[-1] for a in authors]
    several = len(authors) > 2 or "others" in authors
    names = f"{surnames[0]} et al." if several else " and ".join(surnames)
    return f"{names}, {work['year'] or 'n.d.'}"
