"""How the reader words what it cannot settle."""

from collections.abc import Iterable

from sscore.common.errors import DataError


class AmbiguityError(DataError):
    """The data can be read in more than one way.

    Attributes
    ----------
    option : str
        The keyword of `read` that settles it, which is also the name of the command-line flag.
    choices : tuple of str
        Values that the option can take here.
    reason : str
        What is ambiguous, without the advice, for a dialog that offers the choices itself.
    """

    def __init__(self, reason: str, option: str, choices: Iterable[str] = ()) -> None:
        super().__init__(reason, option)
        self.reason = reason
        self.option = option
        self.choices = tuple(choices)

    def __str__(self) -> str:
        choices = f": {listed(self.choices, 'or')}" if self.choices else ""
        return f"{self.reason} Settle it with {flag(self.option)}{choices}."

    def prefixed(self, prefix: str) -> DataError:
        return AmbiguityError(prefix + self.reason, self.option, self.choices)


def flag(option: str) -> str:
    """Name an option for users of both the command line and Python."""
    return f"--{option.replace('_', '-')} ({option}= in Python)"


def quoted(text: object) -> str:
    """Show a user's text, cut to a length that fits in a message."""
    text = str(text)
    return repr(text if len(text) <= 50 else text[:47] + "...")


def listed(items: Iterable[object], last: str = "and") -> str:
    """Join the first few items in a phrase. Text is quoted, numbers are not."""
    everything = list(items)
    words = [quoted(item) if isinstance(item, str) else str(item) for item in everything[:8]]
    if len(everything) > len(words):
        words.append(f"{len(everything) - len(words):,} more")
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def rows_named(numbers: Iterable[int]) -> str:
    """Say "row 3" or "rows 3, 4 and 9"."""
    rows = [int(number) for number in numbers]
    return f"row{'s' * (len(rows) > 1)} {listed(rows)}"
