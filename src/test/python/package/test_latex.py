"""Tables as LaTeX: their numbers, their escaping, and what TeX makes of them."""

import re
import shutil
import subprocess
import warnings
from pathlib import Path

import pytest

import discern
from discern import _citing, _latex, _tex

RELEASED = Path(__file__).parents[2] / "resources" / "released" / "0.2.0" / "results"


def body(latex):
    """The rows' cells, with a key repeated where it was left blank."""
    rows = []
    for part in re.findall(r"(?s)\\midrule\n(.*?)\\bottomrule", latex):
        for line in part.replace(r"\raggedright ", "").splitlines():
            if line != r"\addlinespace":
                cells = re.sub(r" (\\\\|\\tabularnewline)$", "", line).split(" & ")
                rows.append([cell or rows[-1][i] for i, cell in enumerate(cells)])
    return rows


def numbers(cell):
    return [float(n) for n in re.findall(r"-?[\d.]+", cell.replace("$-$", "-"))]


def stored(row, *columns):
    return pytest.approx([row[column] for column in columns], abs=5.01e-4)


def test_the_default_is_the_mean_over_subjects_with_its_interval(crowd):
    latex = crowd.to_latex(train_size=48)
    means = crowd.summary_across_subjects.query("train_size == 48")
    for cells, name in zip(body(latex), crowd.pipelines, strict=True):
        for cell, metric in zip(cells[1:], ["auc", "error"], strict=True):
            row = means[(means["pipeline"] == name) & (means["metric"] == metric)].iloc[0]
            assert numbers(cell) == stored(row, "mean", "ci_low", "ci_high")
    for words in "48 training trials", "over 20 subjects", r"95\,\% confidence intervals":
        assert words in re.search(r"\\caption.*", latex)[0]


def test_a_long_table_goes_on_in_further_floats_and_loses_no_row(crowd):
    latex = crowd.to_latex("comparisons", "auc", train_size=12, width=180)
    pairs = crowd.comparisons.query("metric == 'auc' and train_size == 12")
    printed = sorted(numbers(cells[2]) for cells in body(latex))
    expected = sorted(pairs[["difference", "ci_low", "ci_high"]].round(3).to_numpy().tolist())
    assert len(printed) == 78
    assert sum(printed, []) == pytest.approx(sum(expected, []), abs=1.01e-3)
    assert latex.count(r"\begin{table*}") > 1 and latex.count(r"\label") == 1


@pytest.mark.parametrize("table", ["winners", "overall_winners"])
@pytest.mark.parametrize(("metric", "sign"), [("auc", 1), ("error", -1)])
def test_a_lead_has_the_interval_of_its_comparison(crowd, table, metric, sign):
    winners = crowd[table].query("metric == @metric")
    pairs = crowd[table.replace("winners", "comparisons")].query("metric == @metric")
    rows = body(crowd.to_latex(table, metric, digits=6, width=250))
    for cells, (_, winner) in zip(rows, winners.iterrows(), strict=True):
        names = [winner["pipeline"], winner["runner_up"]]
        own = pairs[pairs["pipeline_a"].isin(names) & pairs["pipeline_b"].isin(names)]
        if "train_size" in winner:
            own = own[own["train_size"] == winner["train_size"]]
        (pair,) = own.itertuples()
        turn = sign if pair.pipeline_a == names[0] else -sign
        ends = sorted([turn * pair.ci_low, turn * pair.ci_high])
        assert numbers(cells[-2]) == pytest.approx([winner["lead"], *ends], abs=1e-6)


def test_a_cost_is_a_count_of_trials_or_says_why_not(crowd):
    costs = crowd.calibration.query("subject.isna()")
    rows = body(crowd.to_latex("calibration", width=180))
    assert {"reached", "at smallest size"} <= set(costs["status"])
    for cells, cost in zip(rows, costs.itertuples(), strict=True):
        if cost.status == "reached":
            assert numbers(cells[2])[0] == round(cost.trials_needed)
        else:
            assert cells[2] == {"at smallest size": r"$\leq$12"}.get(cost.status, cost.status)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("a&b%c$d#e_f{g}", r"a\&b\%c\$d\#e\_f\{g\}"),
        ("~^\\", r"\textasciitilde{}\textasciicircum{}\textbackslash{}"),
        ("<|>", r"\textless{}\textbar{}\textgreater{}"),
        ("[1] a", "{[}1] a"),
        (" *a", "{*}a"),
        ("a---b\n\nc", "a-{}-{}-b c"),
        ("Schlögl Mouc\N{COMBINING CARON}ek ß", r"Schl\"{o}gl Mou\v{c}ek \ss{}"),
        ("µV² Λ ≥ −1", r"$\mu$V$^2$ $\Lambda$ $\geq$ $-$1"),
    ],
)
def test_text_stays_text(text, written):
    assert _tex.escaped(text) == written


def test_a_script_without_commands_is_kept_with_a_warning(crowd):
    with pytest.warns(UserWarning, match="no command for 波 脳"):
        assert "脳波" in crowd.to_latex(caption="脳波")


@pytest.mark.parametrize(
    ("p", "text"),
    [(0.0004, "<0.001"), (0.001, "0.001"), (0.04996, "0.04996"), (0.05, "0.050"), (1, "1.000")],
)
def test_rounding_keeps_a_p_value_on_its_side_of_the_level(p, text):
    assert _latex.p_value(p) == text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"table": "comparison"}, "no table 'comparison' here. Did you mean 'comparisons'"),
        ({"metric": "kappa"}, "no metric 'kappa' here. Choose from: auc, error"),
        ({"columns": ["men"]}, "Did you mean 'mean'"),
        ({"table": "comparisons_by_subject"}, "9360 rows"),
        ({"label": "a}b"}, "A label can have"),
        ({"width": 3.3}, "millimetres"),
    ],
)
def test_a_wrong_argument_is_named(crowd, arguments, message):
    with pytest.raises(ValueError, match=message):
        crowd.to_latex(**arguments)


def test_references_are_the_folders_bibtex(crowd):
    assert crowd.references == (crowd.folder / "references.bib").read_text("utf-8")
    assert "@article{" in crowd.references
    assert discern.open(RELEASED / "folds").references == ""


def every_table(results):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The table is about")
        small = [name for name in results.tables() if 0 < len(results[name]) <= 300]
        return [results.to_latex(name) for name in small]


@pytest.mark.parametrize("folder", ["combined", "analysed"])
def test_any_table_of_a_released_folder_can_be_set(folder):
    for latex in every_table(discern.open(RELEASED / folder)):
        assert latex.isascii() and not re.search(r"\b(nan|None|NA)\b", latex)
        assert len({len(cells) for cells in body(latex)}) == 1


def compiled(folder, tables):
    (folder / "a.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,natbib}\begin{document}"
        + "\\clearpage\n".join(tables)
        + r"\end{document}"
    )
    words = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout


@pytest.mark.slow
@pytest.mark.tex
def test_tex_sets_them_within_the_page(crowd, tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex, with booktabs")
    names = None, "comparisons", "calibration", "winners"
    tables = [crowd.to_latex(name, "auc") for name in names]
    log = compiled(tmp_path, [*tables, crowd.to_latex(caption=" ".join(_tex._TEXT))])
    assert not re.search("Overfull|too large|Missing character", log), log
    compiled(tmp_path, [crowd.to_latex("methods")])
    for folder in RELEASED.iterdir():
        compiled(tmp_path, [discern.open(folder).to_latex("methods")])
        compiled(tmp_path, every_table(discern.open(folder)))


def test_a_half_is_rounded_up_as_in_the_report():
    assert [_latex.p_value(p) for p in (0.0625, 0.0495)] == ["0.063", "0.0495"]
    assert _latex.number(-0.8125, 3) == "−0.813"


def test_the_methods_text_is_escaped_and_cites_every_reference(crowd):
    latex = crowd.to_latex("methods")
    assert latex.isascii() and not re.search(r"(?<!\\)%", latex[1:])
    assert latex.count("\n\n") == 3 and not re.search(r", \d{4}\)|nocite", latex)
    cited = ",".join(re.findall(r"\\cite[pt]\{(.*?)\}", latex)).split(",")
    assert set(cited) == set(re.findall(r"@\w+\{(.*),", crowd.references))


def test_citations_that_are_ambiguous_stay_text():
    works = [{"authors": ["Müller, K.", "Ann Lee"], "year": "2003"}]
    works += [{"authors": ["Roe, A.", "others"], "year": ""}] * 2
    bibtex = "@book{muller2003,\n}\n@book{roe,\n}\n@book{roe-2,\n}"
    text = "As Müller and Lee (2003) did (Müller and Lee, 2003), by f(x) (Roe et al., n.d.)."
    assert _citing.methods(text, works, bibtex).splitlines()[1:] == [
        r"As \citet{muller2003} did \citep{muller2003}, by f(x) (Roe et al., n.d.).",
        r"\nocite{roe,roe-2}",
    ]
