"""Writing plain data as TOML, which the standard library only reads."""

import re
from collections.abc import Mapping
from typing import Any

_LINE = 100


def to_toml(table: Mapping[str, Any], path: tuple[str, ...] = ()) -> str:
    """Write a table of text, numbers, lists and tables."""
    lines, sections = [], []
    for key, value in table.items():
        name = ".".join(map(_key, (*path, key)))
        if isinstance(value, Mapping) and value and len(path) < 2:
            sections.append(f"\n[{name}]\n{to_toml(value, (*path, key))}")
        elif isinstance(value, list) and value and all(isinstance(one, Mapping) for one in value):
            sections += [f"\n[[{name}]]\n{to_toml(one, (*path, key))}" for one in value]
        elif isinstance(value, list) and len(_value(value)) > _LINE:
            lines += [f"{_key(key)} = [\n", *(f"    {_value(one)},\n" for one in value), "]\n"]
        else:
            lines.append(f"{_key(key)} = {_value(value)}\n")
    return "".join(lines + sections)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"')
        return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda match: f"\\u{ord(match[0]):04x}", escaped) + '"'
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_key(key)} = {_value(one)}" for key, one in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return str(value).lower() if isinstance(value, bool) else repr(value)
