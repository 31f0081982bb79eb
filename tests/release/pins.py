"""Every case, by the file of ``files/pins`` that holds its answer.

To retire a pin, remove its entry in `NUMBERS` or `TEXTS`, and its file.

Three cases hold corrected answers in place of the release's: "family_open" and "sscore fit", which took the
best family as known, and "interval scheme_type1", which simulated its limits. The texts are today's.
"""

from functools import cache, partial

import sscore as ss
from tests.release import answers, cases, pickles
from tests.release.recorded import FILES, plain, split


def outcome(analysis):
    found = analysis.run()
    if analysis.bayes:
        found.part("posterior")
    return found.to_dict()


def project(name):
    analysis = ss.Analysis.load(FILES / "projects" / f"{name}.ssproj")
    return {"analysis": analysis, "outcome": outcome(analysis)}


@cache
def study_results(name):
    return ss.Study.from_toml(FILES / "studies" / f"{name}.toml").run(jobs=1)


def paper_study(name):
    study = ss.Study.from_toml(FILES / "studies" / "papers" / f"{name}.toml")
    return {"settings": study.to_dict(), "cells": len(study.cells), "quantities": study.quantities}


def _each(function, names):
    return {name: partial(function, name) for name in names}


PAPERS = [
    *("abd-elfattah-mohamed", "arabi-belaghi-2022", "ashour-abo-kasem"),
    *("mohamed-reda-2022", "rostamian-2024"),
]
#: Compared as numbers, less their sentences.
NUMBERS = {
    "library": answers.LIBRARY,
    "commands": {
        **answers.COMMANDS,
        "study": lambda: answers.run("study --jobs 1 --json", FILES / "studies" / "system.toml").json,
    },
    "projects": _each(project, [name for name in cases.PROJECTS if name != "auto"]),
    "studies": _each(study_results, cases.STUDIES) | _each(paper_study, PAPERS),
    "pickles": _each(pickles.stored, pickles.OBJECTS),
    "auto": answers.AUTO | {"project": partial(project, "auto")},
}


@cache
def answer(pin, case):
    """The numbers of a case, and its sentences."""
    return split(plain(NUMBERS[pin][case]()))


def _sentences(pin, *, warnings):
    found = {f"{case}{path}": one for case in NUMBERS[pin] for path, one in answer(pin, case)[1].items()}
    return {path: one for path, one in found.items() if path.endswith("/warnings") == warnings}


def _lines(make):
    return lambda: make().replace(ss.__version__, "VERSION").splitlines()


@cache
def _summary(name):
    return answers.SUMMARIES[name]()


#: Compared letter by letter.
TEXTS = {
    "warnings": _each(partial(_sentences, warnings=True), NUMBERS),
    "sentences": _each(partial(_sentences, warnings=False), NUMBERS),
    **{
        f"summary_{form}": {
            name: _lines(lambda name=name, form=form: getattr(_summary(name), f"as_{form}")())
            for name in answers.SUMMARIES
        }
        for form in ("text", "html", "latex", "csv")
    },
    "study_text": {
        name: _lines(lambda name=name: str(study_results(name).summary())) for name in cases.STUDIES
    },
    "study_latex": {name: _lines(lambda name=name: study_results(name).to_latex()) for name in cases.STUDIES},
    "fit_text": {
        name: _lines(lambda line=line: answers.run(f"fit {line}").out) for name, line in answers.FITS.items()
    },
    "report_latex": {"bayes": _lines(lambda: answers.report_tables()["tex"])},
    "report_csv": {"bayes": _lines(lambda: answers.report_tables()["csv"])},
}
