"""What a notebook shows of a run and of its results. Every name in it is the user's, so escaped."""

import base64
import io
import sys
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from discern._results import Results

_WIDTH = 24


class ProgressBar:
    """Redrawn in place in Jupyter and on a terminal; a line for each tenth in a log."""

    def __init__(self, shown: bool) -> None:
        self._shown = shown
        self._handle: Any = None
        self._percent = -1

    def __enter__(self) -> "ProgressBar":
        ipython = sys.modules.get("IPython")
        if self._shown and ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
            self._handle = ipython.display.display(
                _bar(None, "starting"), raw=True, display_id=True
            )
        return self

    def update(self, percent: int, text: str) -> None:
        if self._handle is not None:
            self._handle.update(_bar(percent, text), raw=True)
        elif self._shown and sys.stderr.isatty():
            print(f"\r{_line(percent, text)}  ", end="", file=sys.stderr, flush=True)
        elif self._shown and percent // 10 != self._percent // 10:
            print(_line(percent, text), file=sys.stderr, flush=True)
        self._percent = percent

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        stopped = "stopped; the same call resumes" if kind is KeyboardInterrupt else "stopped"
        if self._handle is not None and (kind is not None or self._percent < 100):
            self._handle.update(
                _bar(max(0, self._percent), stopped) if kind else _bar(100, "done"), raw=True
            )
        elif self._handle is None and self._shown and self._percent >= 0 and sys.stderr.isatty():
            print(file=sys.stderr)


def _line(percent: int, text: str) -> str:
    return f"[{'#' * round(_WIDTH * percent / 100):-<{_WIDTH}}] {percent:3}%  {text}"


def _bar(percent: int | None, text: str) -> dict[str, str]:
    value = "" if percent is None else f' value="{percent}"'
    return {
        "text/html": f'<progress max="100"{value}></progress> {escape(text)}',
        "text/plain": _line(percent or 0, text),
    }


def page(results: "Results") -> str:
    """The warnings, the findings, and figures of the first metric."""
    import matplotlib.pyplot as plt

    from discern import plots

    parts = [f"<h3>{escape(results.name)}</h3>"]
    parts += [f"<p><strong>Warning:</strong> {escape(text)}</p>" for text in results.cautions]
    parts += [f"<p>{escape(line)}</p>" for line in results.answer]
    parts.append(f"<details{'' if results.answer else ' open'}><summary>Findings</summary>")
    parts += [f"<p>{escape(finding)}</p>" for finding in results.findings]
    parts.append("</details>")
    for what, draw in ("Scores", plots.scores), ("Paired differences", plots.differences):
        figure = draw(results)
        if figure is not None:
            image = io.BytesIO()
            figure.savefig(image, format="png", dpi=144)
            plt.close(figure)
            encoded = base64.b64encode(image.getvalue()).decode()
            parts.append(f'<p><img alt="{what}" src="data:image/png;base64,{encoded}"></p>')
    tables = ", ".join(f"<code>{escape(name)}</code>" for name in results.tables())
    parts.append(f"<p>Tables: {tables}. Report: <code>{escape(str(results.report))}</code></p>")
    return "\n".join(parts)
