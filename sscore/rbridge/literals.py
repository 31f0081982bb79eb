"""Numbers and text as R source. Whatever came from a user passes through here, and so stays data."""

import math
from collections.abc import Iterable, Mapping

_PER_LINE = 8
# R's parser refuses a long string that has Unicode escapes.
_LONGEST_STRING = 1000


def r_number(value: float) -> str:
    """A number, to its last digit."""
    if math.isinf(value):
        return "Inf" if value > 0 else "-Inf"
    return repr(float(value)).removesuffix(".0")


def r_numbers(values: Iterable[float], indent: str = "") -> str:
    """A numeric vector, over several lines if it is long."""
    texts = [r_number(value) for value in values]
    lines = (", ".join(texts[start : start + _PER_LINE]) for start in range(0, len(texts), _PER_LINE))
    return "c(" + f",\n{indent}".join(lines) + ")"


def r_string(text: str) -> str:
    """A string, in ASCII alone so that it means the same in every locale."""
    if len(text) > _LONGEST_STRING:
        parts = (text[start : start + _LONGEST_STRING] for start in range(0, len(text), _LONGEST_STRING))
        return f"paste0({', '.join(map(r_string, parts))})"
    return f'"{"".join(map(_escaped, text))}"'


def r_list(entries: Mapping[str, str]) -> str:
    """A named list, from names and the R source of each value."""
    if all(name.isascii() and name.isidentifier() for name in entries):
        return f"list({', '.join(f'{r_string(name)} = {value}' for name, value in entries.items())})"
    return f"setNames(list({', '.join(entries.values())}), c({', '.join(map(r_string, entries))}))"


def _escaped(character: str) -> str:
    if character in '"\\':
        return f"\\{character}"
    if " " <= character <= "~":
        return character
    # R's strings can hold neither a null nor half a surrogate pair.
    code = 0xFFFD if character == "\0" or 0xD800 <= ord(character) <= 0xDFFF else ord(character)
    return f"\\U{{{code:x}}}"
