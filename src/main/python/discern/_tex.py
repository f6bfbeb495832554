"""Sets plain text as a LaTeX table that needs only booktabs. Lengths are in points."""

import re
import unicodedata
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
_MATH = {
    **{chr(ord("α") + i): "\\" + name for i, name in enumerate(_GREEK.split()) if name != "-"},
    **{
        unicodedata.lookup(f"GREEK CAPITAL LETTER {name.replace('Lambda', 'Lamda')}"): "\\" + name
        for name in (
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Xi",
            "Pi",
            "Sigma",
            "Phi",
            "Psi",
            "Omega",
        )
    },
    **{digit: f"^{i}" for i, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"_{i}" for i, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{"−": "-", "±": r"\pm", "×": r"\times", "·": r"\cdot", "°": r"^\circ", "µ": r"\mu"},
    **{"≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "≠": r"\neq", "∞": r"\infty", "ℓ": r"\ell"},
    **{"→": r"\rightarrow", "←": r"\leftarrow", "↔": r"\leftrightarrow", "⊗": r"\otimes"},
    **{"𝑝": "p", "𝑛": "n", "ο": "o"},
}
_TEXT = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{sign: f"${name}$" for sign, name in _MATH.items()},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX", strict=True)),
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    **{"–": "{--}", "—": "{---}", "‘": "{`}", "’": "{'}", "“": "{``}", "”": "{''}"},
    **{"…": r"\dots{}", "\N{NO-BREAK SPACE}": "~", "\N{NARROW NO-BREAK SPACE}": r"\,"},
    **{"ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ı": r"\i{}"},
    **{"ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)

_MOST_LINES = 36
_COLUMN_GAP = 8
# From this width on, a table spans both columns of a page that has two.
_BOTH_COLUMNS = 370


def escaped(text: str) -> str:
    """Text as it must be written to come out unchanged. A letter without a command is kept."""
    text = re.sub(r"[\x00-\x20\x7f]+", " ", unicodedata.normalize("NFC", text)).strip(" ")
    # Two hyphens would become a dash, and \\ would take a leading [ or * for its own.
    pieces = re.split(r"(?<=-)(?=-)|(?<=')(?=')|(?<=,)(?=,)", text)
    written = "{}".join("".join(map(_letter, piece)) for piece in pieces)
    return re.sub(r"^[\[*]", r"{\g<0>}", written)


def _letter(letter: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if letter in _TEXT or not marks:
        return _TEXT.get(letter, _TEXT.get(base, letter))
    if not (base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks)):
        return letter
    for mark in marks:
        base = f"\\{_ACCENTS[mark]}{{{base}}}"
    return base


@dataclass(frozen=True)
class Column:
    """Plain text. A key is written only where it, or a key before it, changes."""

    header: str
    cells: Sequence[str]
    numeric: bool = False
    key: bool = False


def table(columns: Sequence[Column], caption: str, label: str, width: float) -> str:
    """One float, or several with one number if the rows do not fit a page."""
    natural = [max(map(_ems, [column.header, *column.cells])) for column in columns]
    room = width - _COLUMN_GAP * (len(columns) - 1)
    size, em = ("small", 9.25) if 9.25 * sum(natural) <= room else ("footnotesize", 8.5)
    widths = _fitted(columns, natural, room / em)
    broken = [max(map(_ems, c.cells)) > own for c, own in zip(columns, widths, strict=True)]
    kinds = [
        f"p{{{own:.1f}em}}" if wraps else "r" if column.numeric else "l"
        for column, own, wraps in zip(columns, widths, broken, strict=True)
    ]
    # \raggedright takes over \\ within its cell.
    end = r" \tabularnewline" if broken[-1] else r" \\"
    head = " & ".join(map(_header, columns, widths, kinds)) + end

    def line(cells: Sequence[str]) -> str:
        written = (_breakable(c) if w else escaped(c) for c, w in zip(cells, broken, strict=True))
        return " & ".join(written) + end

    name = "table*" if width >= _BOTH_COLUMNS else "table"
    lines = [r"% Needs \usepackage{booktabs}."]
    for page, rows in enumerate(_pages(columns, widths)):
        # LaTeX holds only so many floats at once.
        lines += [r"\clearpage"] if page and page % 12 == 0 else []
        lines += [rf"\begin{{{name}}}[tbp]", r"\centering\setlength{\belowcaptionskip}{4pt}"]
        if page == 0:
            lines += [rf"\caption{{{escaped(caption)}}}", rf"\label{{{label}}}"]
        else:
            lines += [r"\addtocounter{table}{-1}", r"\caption[]{Continued.}"]
        lines += [rf"\{size}\setlength{{\tabcolsep}}{{{_COLUMN_GAP // 2}pt}}"]
        lines += [rf"\begin{{tabular}}{{@{{}}{''.join(kinds)}@{{}}}}", r"\toprule"]
        lines += [head, r"\midrule"]
        lines += [line(row) if row else r"\addlinespace" for row in rows]
        lines += [r"\bottomrule", r"\end{tabular}", rf"\end{{{name}}}"]
    text = "\n".join(lines) + "\n"
    warn_of_letters(text)
    return text


def warn_of_letters(text: str) -> None:
    if others := sorted({letter for letter in text if not letter.isascii()}):
        warnings.warn(
            f"Plain LaTeX has no command for {' '.join(others)}. Save the text as UTF-8, and use "
            "a font that has them, as XeLaTeX and LuaLaTeX can.",
            stacklevel=5,
        )


def _ems(text: str) -> float:
    """About the width of a text in Computer Modern, which is wider than most fonts."""
    narrow = sum(letter in "iljft.,:;'![]()| \N{NO-BREAK SPACE}" for letter in text)
    wide = sum(letter.isupper() or letter in "mw−+=<>%&#@" for letter in text)
    widest = sum(letter in "MW" or ord(letter) > 0x2E80 for letter in text)
    return 0.52 * len(text) - 0.21 * narrow + 0.25 * wide + 0.25 * widest


def _words(text: str) -> list[str]:
    return re.findall(r"[^ _/-]*[ _/-]|[^ _/-]+", text) or [""]


def _header(column: Column, width: float, kind: str) -> str:
    lines = [escaped(line) for line in _lines(column.header, width)]
    stacked = r"\\".join(lines)
    return rf"\shortstack[{'r' if kind == 'r' else 'l'}]{{{stacked}}}" if lines[1:] else stacked


def _breakable(text: str) -> str:
    written = escaped(text).replace(r"\_", r"\_\allowbreak{}").replace("/", r"/\allowbreak{}")
    return r"\raggedright " + written if written else ""


def _fitted(columns: Sequence[Column], natural: Sequence[float], room: float) -> list[float]:
    """Narrows the columns until all fit: first to their cells, and then to their longest words."""
    least = [
        max(
            _ems(word.rstrip()) + 0.1
            for text in [column.header, *column.cells]
            for word in _words(text)
        )
        for column in columns
    ]
    cells = [max(map(_ems, column.cells)) for column in columns]
    widths = list(natural)
    for floor in list(map(max, least, cells)), least:
        while sum(widths) > room:
            wider = [i for i in range(len(widths)) if widths[i] - 0.1 >= floor[i]]
            if not wider:
                break
            widths[max(wider, key=lambda i: widths[i] - floor[i])] -= 0.1
    if sum(widths) > room:
        warnings.warn(
            f"The table is about {sum(widths) / room - 1:.0%} too wide. Give a larger width, "
            "fewer columns, or one value of a key.",
            stacklevel=5,
        )
    return widths


def _pages(columns: Sequence[Column], widths: Sequence[float]) -> list[list[list[str]]]:
    """The rows of each float. An empty row parts two groups."""
    keys = sum(column.key for column in columns)
    pages: list[list[list[str]]] = [[]]
    used = 0.0
    before: Sequence[str] = ()
    for row in zip(*(column.cells for column in columns), strict=True):
        high = max(len(_lines(cell, width)) for cell, width in zip(row, widths, strict=True))
        if used + high > _MOST_LINES and pages[-1]:
            pages.append([])
            used, before = 0, ()
        same = next((i for i in range(keys) if not before or row[i] != before[i]), keys)
        if before and same < keys:
            pages[-1].append([])
            used += 0.5
        pages[-1].append([""] * same + list(row[same:]))
        used, before = used + high, row
    return pages


def _lines(text: str, width: float) -> list[str]:
    lines = [""]
    for word in _words(text):
        if lines[-1] and _ems((lines[-1] + word).rstrip()) > width:
            lines.append("")
        lines[-1] += word
    return lines
