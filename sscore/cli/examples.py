"""``sscore examples``."""

from pathlib import Path
from typing import Annotated

import typer

from sscore.cli import console
from sscore.cli.options import Json, option
from sscore.common.errors import DataError
from sscore.common.resources import resource_path
from sscore.text.table import Table

# The model that each data set's paper fits to it.
_PAPER_MODELS = {
    "jute": "--family exponential2",
    "jute_progressive": "--family exponential2",
    "fluid": "--family generalized_exponential",
    "fluid_joint": "--family generalized_exponential",
    "glass": "--family poisson_exponential",
    "glass_pair": "--family poisson_exponential --shared rate",
}


def examples(
    copy: Annotated[
        Path | None, option("Options", "FOLDER", "Copy the data and study files into this folder.")
    ] = None,
    families: Annotated[bool, typer.Option("--families", help="List the built-in families instead.")] = False,
    as_json: Json = False,
) -> None:
    """List the example data sets, each with its credit and a command to try."""
    if copy:
        _copy(copy)
    if families:
        _list_families(as_json)
    else:
        _list_data(as_json)


def _list_data(as_json: bool) -> None:
    from sscore.reading import datasets

    listing = {
        name: datasets.describe(name)._asdict()
        | {
            "path": str(resource_path("data", f"{name}.csv")),
            "command": f"sscore fit {name} {_PAPER_MODELS.get(name, '')}".strip(),
        }
        for name in datasets.names()
    }
    studies = {path.stem: str(path) for path in sorted(resource_path("studies").glob("*.toml"))}
    if as_json:
        console.say_json({"examples": listing, "studies": studies})
        return
    for name, about in listing.items():
        console.say(f"{name}: {about['title']}" + (f" ({about['unit']})" if about["unit"] else ""))
        console.paragraph(about["credit"], "  ")
        console.say(f"  {about['command']}\n")
    if studies:
        console.paragraph(f"Study files: {', '.join(studies)}.")
    console.say(f"The files are in {resource_path()}. To get your own copies: sscore examples --copy FOLDER")


def _list_families(as_json: bool) -> None:
    from sscore.families import FAMILIES

    if as_json:
        listing = {
            name: {"params": family.parameter_names, "cdf": family.formula}
            for name, family in FAMILIES.items()
        }
        console.say_json({"families": listing})
    else:
        rows = [
            (name, ", ".join(family.parameter_names), family.formula) for name, family in FAMILIES.items()
        ]
        console.show_table(Table("Families", rows, ("name", "parameters", "F(x)"), name="families"))


def _copy(folder: Path) -> None:
    from sscore.common.files import make_folder, write_atomically

    files = [*resource_path("data").glob("*.*"), *resource_path("studies").glob("*.toml")]
    for path in files:
        if (copy := folder / path.name).exists() and copy.read_bytes() != path.read_bytes():
            raise DataError(f"{copy} exists and differs from the example, so nothing was copied.")
    make_folder(folder)
    for path in files:
        write_atomically(folder / path.name, path.read_bytes())
    console.tell(f"Copied {len(files)} files to {folder}")
