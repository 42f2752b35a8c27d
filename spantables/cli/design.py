"""The designer's commands: `unshored`, `optimise` and `sensitivity`."""

from pathlib import Path
from typing import Annotated

import typer

from spantables.cli.answers import finish
from spantables.cli.options import (
    AsJson,
    Language,
    LoadInPsf,
    NoProps,
    Output,
    Settings,
    StudyPath,
    in_either_unit,
    open_study,
    parse_settings,
)
from spantables.cli.suggestion import check_command


def unshored(
    study: StudyPath,
    load: Annotated[
        str | None,
        typer.Option(metavar="Q", help="Also find the spans that carry this load: kN/m², or as in 100psf."),
    ] = None,
    load_psf: LoadInPsf = None,
    settings: Settings = None,
    output: Output = Path("outputs/unshored"),
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Find the longest spans without props, to 1 mm. Exit status 1 means that there is none."""
    from spantables.api import design
    from spantables.api.arguments import warn_if_bare
    from spantables.report.design.unshored import parts

    loaded, load = open_study(study, settings), in_either_unit("--load", load, "--load-psf", load_psf)
    warn_if_bare(loaded, "load", load, "100psf")
    answer = design.unshored(loaded, load, output=output, language=language)
    works = any(row["unshored_span_m" if load is None else "propped_span_m"] for row in answer["spans"])
    finish(
        answer,
        lambda w: parts(w, loaded, answer),
        study=loaded,
        language=language,
        as_json=as_json,
        works=works,
    )


def optimise(
    studies: Annotated[list[Path], typer.Argument(metavar="STUDY...", help="Studies whose slabs compete.")],
    span: Annotated[
        str | None,
        typer.Option(metavar="L", help='In m, or as in 10ft: a value, a "[list]" or FROM:TO:STEP.'),
    ] = None,
    span_ft: Annotated[str | None, typer.Option(metavar="L", help="The same, in feet.")] = None,
    load: Annotated[
        str | None,
        typer.Option(metavar="Q", help='In kN/m², or as in 100psf: a value, a "[list]" or a range.'),
    ] = None,
    load_psf: LoadInPsf = None,
    minimise: Annotated[
        str, typer.Option("--minimise", "--minimize", metavar="WHAT", help="weight, depth, cost or carbon.")
    ] = "weight",
    no_props: NoProps = False,
    max_depth: Annotated[
        str | None, typer.Option(metavar="MM", help="The largest total depth: mm, or as in 6in.")
    ] = None,
    max_depth_in: Annotated[str | None, typer.Option(metavar="IN", help="The same, in inches.")] = None,
    continuous_depth: Annotated[
        bool, typer.Option("--continuous-depth", help="Let the depth vary between the ends of its list.")
    ] = False,
    depth_step: Annotated[
        str | None, typer.Option(metavar="MM", help="Round a continuous depth up to this.  [default: 5]")
    ] = None,
    depth_step_in: Annotated[str | None, typer.Option(metavar="IN", help="The same, in inches.")] = None,
    pareto: Annotated[
        str | None, typer.Option(metavar="WHAT", help="The second objective of the Pareto front.")
    ] = None,
    alternatives: Annotated[int, typer.Option(metavar="N", help="How many runners-up to show.")] = 5,
    settings: Settings = None,
    output: Output = Path("outputs/optimise"),
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Find the best slab for a span and a load. Exit status 1 means that none works."""
    from spantables.api import design
    from spantables.api.arguments import warn_if_bare
    from spantables.report.design.optimum import parts

    span = in_either_unit("--span", span, "--span-ft", span_ft, required=True)
    load = in_either_unit("--load", load, "--load-psf", load_psf, required=True)
    assert span is not None and load is not None
    max_depth = in_either_unit("--max-depth", max_depth, "--max-depth-in", max_depth_in)
    depth_step = in_either_unit("--depth-step", depth_step, "--depth-step-in", depth_step_in)
    grid = parse_settings(settings)
    loaded = design.load_studies(studies, grid)
    warn_if_bare(loaded[0], "span", span, "10ft")
    warn_if_bare(loaded[0], "load", load, "100psf")
    warn_if_bare(loaded[0], "max depth", max_depth, "6in")
    warn_if_bare(loaded[0], "depth step", depth_step, "0.25in")
    answer = design.optimise(
        loaded,
        span,
        load,
        minimise,
        no_props=no_props,
        max_depth_mm=max_depth,
        continuous_depth=continuous_depth,
        depth_step_mm=depth_step,
        pareto=pareto,
        alternatives=alternatives,
        output=output,
        language=language,
    )
    command = None
    if best := answer.get("best"):
        index = best["study_number"] - 1
        command = check_command(studies[index], loaded[index], grid, answer)
    finish(
        answer,
        lambda w: parts(w, loaded, answer, command=command),
        study=loaded[0],
        language=language,
        as_json=as_json,
        works=answer["feasible"],
    )


def sensitivity(
    study: StudyPath,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY,...", help="The inputs. Default: the study's lists and the usual ones."),
    ] = None,
    spread: Annotated[
        float, typer.Option(metavar="PERCENT", help="The range, to each side, of an input without a list.")
    ] = 10,
    samples: Annotated[int, typer.Option(metavar="N", help="Sobol samples: a power of two.")] = 1024,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same samples.")] = 0,
    map_inputs: Annotated[
        str,
        typer.Option(
            "--map", metavar="X,Y", help="The inputs of the map. Default: span and depth.", show_default=False
        ),
    ] = "",
    settings: Settings = None,
    output: Output = Path("outputs/sensitivity"),
    language: Language = None,
    as_json: AsJson = False,
) -> None:
    """Show which changes gain the most span or load. Exit status 1 means that the slab has no load."""
    from spantables.api import design
    from spantables.report.design.sensitivity import parts

    loaded = open_study(study, settings)
    answer = design.sensitivity(
        loaded,
        vary or (),
        spread_percent=spread,
        samples=samples,
        seed=seed,
        map_inputs=map_inputs,
        output=output,
        language=language,
    )
    # A family of decks has no bond values until it is tested, and is studied for its span.
    untested = loaded.is_family and answer["base"]["governing"] == "method_not_available"
    works = untested or answer["base"]["load_kn_m2"] is not None
    finish(
        answer,
        lambda w: parts(w, loaded, answer),
        study=loaded,
        language=language,
        as_json=as_json,
        works=works,
    )


COMMANDS = (unshored, optimise, sensitivity)
