"""Splitting a long table by the labels in one column."""

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding, info
from sscore.numerics import Array
from sscore.reading.cells import as_text, is_missing
from sscore.reading.choices import Choices
from sscore.reading.messages import AmbiguityError, flag, listed, quoted
from sscore.reading.names import ROLES, fold, job
from sscore.reading.table import Table


def split_groups(table: Table, by: int, choices: Choices, notes: list[Finding]) -> list[tuple[str, Array]]:
    """Return the label and the rows of the strength and then the stress, or of the only sample."""
    cells, codes = table.columns[by].distinct
    texts = ["" if is_missing(cell) else " ".join(as_text(cell).split()) for cell in cells]
    groups = [_group(text) for text in texts]
    labels = {group: group if group in ROLES else text for group, text in zip(groups, texts, strict=True)}

    def rows(group: str) -> Array:
        return np.array([each == group for each in groups])[codes]

    if "" in labels:
        table.refuse(rows(""), by, "the name of the sample is missing.")
    wanted = {role: _group(str(label)) for role in ROLES if (label := choices.get(role)) not in (None, "")}
    for role, group in wanted.items():
        if group not in labels:
            raise DataError(
                f"no row of column {quoted(table.title(by))} is labelled {quoted(choices.get(role))}. "
                f"The labels are {listed(labels.values())}."
            )
    if len(set(wanted.values())) < len(wanted):
        raise DataError("the strength and the stress are given the same label.")
    assigned = {role: role for role in ROLES if role in labels and role not in wanted.values()} | wanted
    assigned = {role: group for role, group in assigned.items() if choices.get(role) != ""}
    others = [group for group in labels if group not in assigned.values()]
    if others and not wanted:
        if assigned:
            advice = f"Correct it, or choose the labels with {flag('strength')} and --stress."
            table.refuse(
                rows(others[0]), by, f"{quoted(labels[others[0]])} is neither strength nor stress. {advice}"
            )
        if len(others) > 1:
            reason = f"which group of column {quoted(table.title(by))} is the strength?"
            raise AmbiguityError(reason, "strength", labels.values())
        return [(labels[others[0]], rows(others[0]))]
    if len(assigned) == 1 and others and "" not in map(choices.get, ROLES):
        role = "stress" if "strength" in assigned else "strength"
        if len(others) > 1:
            reason = (
                f"which group of column {quoted(table.title(by))} is the {role}? For one sample, give ''."
            )
            raise AmbiguityError(reason, role, [labels[group] for group in others])
        assigned[role] = others.pop()
    selected = [(labels[assigned[role]], rows(assigned[role])) for role in ROLES if role in assigned]
    if others:
        left = len(codes) - sum(int(own.sum()) for _, own in selected)
        named = listed((labels[group] for group in others), "or")
        notes.append(info("groups-left-out", f"Left out {left:,} row{'s' * (left > 1)} labelled {named}."))
    return selected


def _group(label: str) -> str:
    """What all the spellings of a label have in common."""
    role = job(label)
    return role if role in ROLES and "(" not in label and "[" not in label else fold(label)
