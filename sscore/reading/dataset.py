"""The samples of one experiment, as read from a file."""

from collections.abc import Iterable
from dataclasses import dataclass

from sscore.censoring import JointSample, Sample
from sscore.common.findings import Finding
from sscore.reading.names import ROLES
from sscore.reading.notes import as_notes


class _Notes:
    """A field that takes any sentences, also from an old pickle, and gives findings."""

    def __get__(self, data: object, owner: type) -> tuple[Finding, ...]:
        return () if data is None else as_notes(vars(data)["notes"])

    def __set__(self, data: object, notes: Iterable[str]) -> None:
        vars(data)["notes"] = tuple(notes)


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """One or two samples, with their labels and unit. `sscore.read` returns one.

    Attributes
    ----------
    strength : Sample
        The strength sample, or the only one.
    stress : Sample or None
        The stress sample; None if the data hold one sample.
    joint : JointSample or None
        Both samples, if they ran on one joint test.
    labels : (str, str)
        What the user calls the strength and the stress.
    unit : str
        The unit of the values; empty if not known.
    notes : tuple of Finding
        What the reader assumed or skipped, for the user to check. Each is a sentence with a ``code``.
    """

    strength: Sample
    stress: Sample | None = None
    joint: JointSample | None = None
    labels: tuple[str, str] = ("strength", "stress")
    unit: str = ""
    notes: _Notes = _Notes()

    @property
    def samples(self) -> dict[str, Sample]:
        """The one or two samples, by name: "strength" and "stress"."""
        return {"strength": self.strength} | ({} if self.stress is None else {"stress": self.stress})

    @property
    def cautions(self) -> list[Finding]:
        """The notes on what may have been misread, which hold for every answer that rests on these data."""
        return [note for note in self.notes if note.severity != "info"]

    def label(self, name: str) -> str:
        """What the user calls the sample of this name."""
        return self.labels[ROLES.index(name)]

    def __repr__(self) -> str:
        lines = [f"Dataset ({self.unit})" if self.unit else "Dataset"]
        for name, sample in self.samples.items():
            label = self.label(name)
            lines.append(f"  {name if label == name else f'{name} ({label})'}: {sample.describe()}")
        return "\n".join(lines + [f"  Note: {note}" for note in self.notes])
