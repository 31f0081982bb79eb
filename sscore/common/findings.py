"""What a user should know about the data or an answer."""

from collections.abc import Iterable
from typing import Literal, Self, get_args

#: ``info`` explains, ``caution`` casts doubt on an answer, and ``blocks`` means that it must not be signed.
Severity = Literal["info", "caution", "blocks"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)


class Finding(str):
    """A warning or a note. It is its own sentence, so it prints and compares as any string does.

    Attributes
    ----------
    code : str
        What was found, such as ``"few-failures"``. Programs should test this, since the wording may change.
    severity : {"info", "caution", "blocks"}
        Whether it explains, casts doubt on the answer, or rules out signing it.
    subject : str
        The sample, parameter or method that it is about. Empty if it is about the whole analysis.
    text : str
        The sentence alone.
    """

    code: str
    severity: Severity
    subject: str

    def __new__(cls, code: str, text: str, severity: Severity = "caution", subject: str = "") -> Self:
        if severity not in SEVERITIES:
            raise ValueError(f"severity must be one of {', '.join(SEVERITIES)}, not {severity!r}.")
        finding = super().__new__(cls, text)
        finding.code, finding.severity, finding.subject = code, severity, subject
        return finding

    def __reduce__(self) -> tuple[type, tuple[str, str, Severity, str]]:
        return Finding, (self.code, self.text, self.severity, self.subject)

    @property
    def text(self) -> str:
        """The sentence, as a plain string."""
        return str.__str__(self)

    def reworded(self, text: str, subject: str | None = None) -> "Finding":
        """The same finding in other words, and about another subject if one is given."""
        return Finding(self.code, text, self.severity, self.subject if subject is None else subject)


def info(code: str, text: str, subject: str = "") -> Finding:
    """A finding that only explains, such as what was assumed or skipped."""
    return Finding(code, text, "info", subject)


def blocks(findings: Iterable[str]) -> bool:
    """Whether any of them rules out signing an answer."""
    return any(getattr(finding, "severity", "") == "blocks" for finding in findings)


def labelled(text: str) -> str:
    """A finding with the word for its severity in front."""
    return f"{'Note' if getattr(text, 'severity', '') == 'info' else 'Warning'}: {text}"


def merged(groups: Iterable[Iterable[Finding]]) -> list[Finding]:
    """The findings of related results, less those whose code an earlier result has had."""
    every: list[Finding] = []
    for group in groups:
        said = {finding.code for finding in every}
        every += [finding for finding in group if finding.code not in said]
    return every


def as_findings(texts: Iterable[str]) -> list[Finding]:
    """Give the code ``"other"`` to bare sentences, which is what users and older files supply."""
    return [text if isinstance(text, Finding) else Finding("other", text) for text in texts]
