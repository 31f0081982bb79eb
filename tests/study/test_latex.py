"""The journal tables fit a page."""

import shutil
import subprocess

import pytest

from tests.support.studies import small

# booktabs is not in the smallest TeX installations, and its rules have no width of their own.
DOCUMENT = r"""\documentclass{article}\usepackage{longtable}
\let\toprule\hline \let\midrule\hline \let\bottomrule\hline \def\addlinespace{}\def\cmidrule(#1)#2{}
\begin{document}\input{tables}\end{document}"""


@pytest.fixture(scope="module")
def results():
    return small(
        truth={"strength.scale": [3, 3e9], "stress.scale": 1},
        schemes=["complete:8", "progressive:" + "0,1," * 14 + "2"],
        estimators=["mle", "bayes"],
        losses=["squared", "stein", "linex:0.5"],
        intervals=["wald", "exact"],
        priors={"50% & $x_1$": "jeffreys"},
        draws=200,
    ).run(jobs=1, replications=20)


def test_every_figure_is_in_some_table(results):
    shown = results.table.query("quantity == 'R' and measure not in ['rmse', 'lower', 'upper']")
    rows = [
        line
        for line in results.to_latex(quantity="R").splitlines()
        if "complete:" in line or "0,1" in line.replace(r"\allowbreak{}", "")
    ]
    assert sum(line.count(" & ") - 2 for line in rows) == len(shown)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_tables_compile_and_none_is_wider_than_the_page(results, tmp_path):
    results.to_latex(tmp_path / "tables.tex")
    (tmp_path / "paper.tex").write_text(DOCUMENT, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-draftmode", "paper"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120, check=False)
    assert done.returncode == 0 and b"too wide) in alignment" not in done.stdout, done.stdout


def test_each_part_of_a_split_table_counts_the_failed_replicates():
    study = small(schemes=["type1:3:1", "progressive:" + "0,1," * 9 + "2"], losses=["stein", "linex:1"])
    tables = study.run(jobs=1).to_latex(quantity="R").split(r"\endgroup")[:-1]
    assert len(tables) > 1 and all("Failed" in table for table in tables)
