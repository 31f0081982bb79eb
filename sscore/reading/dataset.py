"""The samples of one experiment, as read from a file."""

from dataclasses import dataclass

from sscore.censoring import JointSample, Sample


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
    notes : tuple of str
        What the reader assumed or skipped, for the user to check.
    """

    strength: Sample
    stress: Sample | None = None
    joint: JointSample | None = None
    labels: tuple[str, str] = ("strength", "stress")
    unit: str = ""
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        lines = [f"Dataset ({self.unit})" if self.unit else "Dataset"]
        for role, label, sample in zip(
            ("strength", "stress"), self.labels, (self.strength, self.stress), strict=True
        ):
            if sample is not None:
                lines.append(f"  {role if label == role else f'{role} ({label})'}: {sample.describe()}")
        return "\n".join(lines + [f"  Note: {note}" for note in self.notes])
