"""``sscore fit``."""

from pathlib import Path
from typing import Annotated

from sscore.cli import console, running
from sscore.cli.options import Given, Json, Reading, Settings, Source, flags, option, switch, with_groups

_MORE = "More results"


@with_groups
def fit(
    source: Source,
    reading: Reading,
    settings: Settings,
    *,
    all_methods: Annotated[
        bool, switch(_MORE, "--all-methods", "Every estimator and interval that applies, side by side.")
    ] = False,
    test_shared: Annotated[
        bool, switch(_MORE, "--test-shared", "Test the shared parameters, or each one that could be shared.")
    ] = False,
    gof: Annotated[bool, switch(_MORE, "--gof", "Goodness-of-fit tests, valid under censoring.")] = False,
    distribution_free: Annotated[
        bool, switch(_MORE, "--distribution-free", "Check R against an estimate that assumes no family.")
    ] = False,
    plug_in: Annotated[
        bool,
        switch(
            _MORE, "--plug-in", "The plug-in Bayes estimate and its bootstrap interval. It implies `--bayes`."
        ),
    ] = False,
    save: Annotated[
        Path | None, option("Options", "FILE.ssproj", "Save the data and settings as a project.")
    ] = None,
    about: Annotated[Given, flags("report", panel="Options")],
    as_json: Json = False,
) -> None:
    """Estimate R, with its interval and its one-sided lower bound."""
    from sscore.cli import building

    building.check_output(save, "--save", [building.SUFFIX], source)
    implied = {"bayes": True} if plug_in else {}
    analysis = building.analysis_of(source, reading, implied | settings | about)
    outcome = running.run(analysis)
    if save:
        analysis.save(save)
        console.tell(f"Saved {save}")
    wanted = {
        "design_values": not outcome.obstacles()["design_values"],
        "groups": analysis.data.groups is not None,
        "basis": analysis.data.batches is not None,
        "methods": all_methods,
        "sharing": test_shared,
        "gof": gof,
        "posterior": analysis.bayes is not None,
        "plug_in": plug_in,
        "distribution_free": distribution_free,
    }
    for name in filter(wanted.get, wanted):
        running.compute(outcome, name)
    if as_json:
        console.say_json(outcome.to_dict())
    else:
        if analysis.title:
            console.say(f"{analysis.title}\n")
        console.show_verdict(outcome.verdict)
        # The verdict between groups rests on this table, so it comes before all that pools them.
        if (selection := outcome.parts.get("selection")) and not selection.error:
            console.show_table(selection.tables[0])
            console.say()
        console.paragraph(outcome.answer.sentence)
        if outcome.warnings:
            console.say()
            console.show_warnings(outcome.warnings)
        for part in outcome.computed():
            if part is not selection:
                console.show_part(part, said=outcome.warnings)
    running.finish(outcome.computed())
