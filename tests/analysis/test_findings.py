"""Every note and warning of an outcome or a study has a code."""

import pickle

import sscore as ss
from sscore.analysis import Part
from sscore.common.findings import Finding
from tests.support.studies import small


def codes(findings):
    return [finding.code for finding in findings]


def test_each_part_gives_findings():
    data = ss.datasets.load("jute_progressive")
    outcome = ss.Analysis(data, family="exponential", level=0.4, draws=50, bayes=ss.BayesSettings()).run()
    for name in ("methods", "sharing", "posterior", "plug_in", "distribution_free"):
        outcome.part(name)
    outcome.part("gof", draws=20)
    outcome.part("ranking", draws=0, families=["exponential", "weibull"])
    for part in outcome.computed():
        assert {note.severity for note in part.notes} <= {"info"}
        assert {warning.severity for warning in part.warnings} <= {"caution"}
    assert "low-level" in codes(outcome.warnings)
    assert codes(outcome.parts["answer"].notes) == ["reach", "estimator", "interval-method"]
    check = outcome.parts["distribution_free"]
    assert check.verdict == check.value.verdict and check.verdict in [*check.notes, *check.warnings]


def test_a_code_from_below_is_kept_and_a_bare_sentence_gets_one():
    part = Part(notes=[Finding("tail", "A.", subject="shape")], warnings=[Finding("few", "B."), "C."])
    (note,), warnings = part.notes, pickle.loads(pickle.dumps(part)).warnings
    assert (note.code, note.severity, note.subject) == ("tail", "info", "shape")
    assert codes(warnings) == ["few", "other"]


def test_a_study_gives_findings():
    assert "no-fit" in codes(small(schemes=["type1:3:0.1"]).run(jobs=1, replications=20).warnings)
