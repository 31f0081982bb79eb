"""``sscore compare``."""

from typing import Annotated

import typer

from sscore.cli import console
from sscore.cli.options import Given, Json, Reading, Source, flags, option, with_groups
from sscore.common.errors import DataError


@with_groups
def compare(
    source: Source,
    reading: Reading,
    settings: Annotated[Given, flags("model", "level", "seed")],
    draws: Annotated[
        int | None, option("Methods", "N", "Simulated data sets for each p-value; 0 for no p-values.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Rank the families by AICc, and show how R and its bound move across those that fit.

    Here `--family` lists the families to compare, any number of them. By default they are all the built-in
    ones, and that of `--cdf` or of the project.
    """
    from sscore.analysis.fitting import with_fixed_load
    from sscore.analysis.parts.model import describe_samples
    from sscore.analysis.parts.ranking import rank_families
    from sscore.cli import building

    if settings.get("family") and settings.get("candidates"):
        raise DataError("Here --family and --candidates both list the families to compare. Give only one.")
    if listing := settings.pop("candidates", None):
        settings["family"] = listing
    families = building.named_families(settings) if settings.get("family") else None
    if families:
        if "auto" in families:
            raise DataError("compare takes each family as known. For the bound of auto, use sscore fit.")
        settings |= dict.fromkeys(("family", "cdf", "param", "support"))
    analysis = with_fixed_load(building.analysis_of(source, reading, settings))
    with console.progress_bar("Comparing") as progress:
        ranking = rank_families(analysis, progress, families=families or None, draws=draws)
    samples = describe_samples(analysis)
    if as_json:
        warnings = [*samples.warnings, *ranking.warnings]
        console.say_json({**ranking.record, **samples.record, "warnings": warnings, "seed": analysis.seed})
    else:
        best = ranking.record["best"]
        console.say(f"The best family by AICc is {best}." if best else "AICc can rank none of the families.")
        console.show_part(samples)
        console.show_part(ranking)
    if ranking.value["llf"].isna().all():
        advice = " A proof test needs none: use sscore fit." * (analysis.data.strength.n_failures < 2)
        console.complain(f"No family could be fitted.{advice}")
        raise typer.Exit(1)
