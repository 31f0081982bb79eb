"""The signatures of the library and the parameters of the commands, as JSON values."""

import inspect
from functools import reduce

import typer

import sscore as ss
from sscore.cli import app

#: A class with no public name goes by the call that returns one.
UNNAMED = {"distribution()": type(ss.distribution("exponential", scale=1))}


def find(name):
    """The object that a name such as ``Sample.type2`` stands for."""
    first, *rest = name.split(".")
    return reduce(getattr, rest, UNNAMED.get(first) or getattr(ss, first))


def signature(name):
    """For each parameter in order, its kind and the text of its default."""
    return {
        one.name: [one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(find(name)).parameters.values()
        if one.name != "self"
    }


def commands():
    """For each command, what each flag takes. An argument goes by its place."""
    root = typer.main.get_command(app)
    return {name: _parameters(command) for name, command in {"": root, **root.commands}.items()}


def _parameters(command):
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    found = {
        f"argument {place}": {"required": one.required, "takes": "a value"}
        for place, one in enumerate(arguments, 1)
    }
    for one in command.params:
        if one not in arguments:
            takes = "nothing" if one.is_flag else "values" if one.multiple else "a value"
            found |= {
                flag: {"required": one.required, "takes": takes} for flag in one.opts + one.secondary_opts
            }
    return found
