"""Code and command lines that were written for the release are still accepted."""

import pkgutil
from importlib.util import find_spec

import pytest

from tests.release import interface
from tests.release.recorded import assert_same, pinned

SIGNATURES = pinned("signatures")
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def is_a_choice(parameter, default):
    """The default family and the default interval are pinned apart from the other defaults."""
    return parameter == "family" or (parameter in ("method", "interval") and default == "'auto'")


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_function_is_called_as_before(name):
    old, new = SIGNATURES[name], interface.signature(name)
    places = [one for one, (kind, _) in old.items() if kind in POSITIONAL]
    assert [one for one, (kind, _) in new.items() if kind in POSITIONAL][: len(places)] == places
    for parameter, (kind, default) in old.items():
        assert parameter in new
        assert new[parameter][0] == kind or (new[parameter][0] == POSITIONAL[1] and "VAR" not in kind)
        if default is not None:
            assert new[parameter][1] is not None
            assert new[parameter][1] == default or is_a_choice(parameter, default), parameter
    added = {one: new[one] for one in new.keys() - old.keys()}
    assert not [one for one, (kind, default) in added.items() if default is None and "VAR" not in kind]


def test_the_default_family_and_method_are_as_before():
    for name, old in SIGNATURES.items():
        for parameter, (_, default) in old.items():
            if default is not None and is_a_choice(parameter, default):
                assert interface.signature(name)[parameter][1] == default, name


@pytest.mark.parametrize("command", pinned("flags"))
def test_a_command_takes_what_it_took(command):
    old, new = pinned("flags")[command], interface.commands()[command]
    assert_same(
        {flag: one["takes"] for flag, one in old.items()}, {flag: one["takes"] for flag, one in new.items()}
    )
    required = [{flag for flag, one in flags.items() if one["required"]} for flags in (old, new)]
    assert required[1] <= required[0]


def test_what_the_documents_import_is_there():
    for statement in pinned("imports")["statements"]:
        exec(statement, {})
    for name in pinned("imports")["names"]:
        interface.find(name)


def test_the_programs_start_where_they_did():
    assert all(callable(pkgutil.resolve_name(one)) for one in ("sscore.cli:main", "ssgui:main"))
    assert all(find_spec(f"{package}.__main__") for package in ("sscore", "ssgui"))
