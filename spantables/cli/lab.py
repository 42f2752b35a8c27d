"""The laboratory's commands."""

from pathlib import Path
from typing import Annotated, Any

import typer

from spantables.cli.console import print_json
from spantables.cli.options import AsJson, in_either_unit

DeckName = Annotated[
    str, typer.Option(metavar="NAME_OR_FILE", help="A bundled deck, such as mf-50, or a deck file.")
]
Folder = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write to.")]
Language = Annotated[str, typer.Option(metavar="en|pt", help="The language of the report and warnings.")]
Units = Annotated[str | None, typer.Option(metavar="si|us", help="Of the report. Default: as typed.")]
InUsUnits = Annotated[str | None, typer.Option(metavar="X", help="The same, in US units.")]


def calibrate(
    tests: Annotated[
        list[Path], typer.Argument(metavar="TESTS...", help="CSV or XLSX files of tests or slip records.")
    ],
    deck: DeckName,
    slenderness: Annotated[
        list[str] | None,
        typer.Option(metavar="LS/D", help="Interpolate the records' bond curves: a value or FROM:TO:STEP."),
    ] = None,
    output: Folder = Path("outputs/calibration"),
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the folder's deck file and study.")
    ] = False,
    language: Language = "en",
    units: Units = None,
    as_json: AsJson = False,
) -> None:
    """Turn bending tests into design values: a report, a deck file and a study."""
    from spantables.api.lab import evaluated
    from spantables.report.lab.calibration_report import in_short
    from spantables.report.page.text import as_text

    answer, results, w = evaluated(tests, deck, slenderness or [], output, overwrite, language, units)
    if as_json:
        print_json(answer)
    else:
        print(as_text(in_short(w, results)), "", *answer["files"], sep="\n")


def simulate(
    deck: DeckName,
    thickness: Annotated[
        str | None, typer.Option(metavar="X", help="The sheet's nominal thickness, mm.")
    ] = None,
    thickness_in: InUsUnits = None,
    gage: InUsUnits = None,
    depth: Annotated[str | None, typer.Option(metavar="X", help="The slab's overall depth, mm.")] = None,
    depth_in: InUsUnits = None,
    span: Annotated[str | None, typer.Option(metavar="X", help="Between the supports, m.")] = None,
    span_ft: InUsUnits = None,
    shear_span: Annotated[
        str | None, typer.Option(metavar="X", help="From a support to its line load, m.  [default: span/4]")
    ] = None,
    shear_span_ft: InUsUnits = None,
    slenderness: Annotated[
        list[str] | None,
        typer.Option(metavar="LS/D", help="Test a slab for each of these L_s/d: a value or FROM:TO:STEP."),
    ] = None,
    uniform: Annotated[bool, typer.Option("--uniform", help="A uniform load, not two line loads.")] = False,
    tau: Annotated[
        str | None,
        typer.Option(metavar="X", help="The stress of a ductile bond, MPa.  [default: the sheet's]"),
    ] = None,
    tau_psi: InUsUnits = None,
    bond: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A bond curve: a table of slip_mm and stress_mpa.")
    ] = None,
    curve: Annotated[str | None, typer.Option(metavar="NAME", help="Which of that file's curves.")] = None,
    fc: Annotated[
        str | None, typer.Option(metavar="X", help="The concrete's mean strength, MPa.  [default: 30]")
    ] = None,
    fc_psi: InUsUnits = None,
    fy: Annotated[
        str | None, typer.Option(metavar="X", help="Mean yield strength, MPa.  [default: the deck's]")
    ] = None,
    fy_ksi: InUsUnits = None,
    width: Annotated[
        str | None, typer.Option(metavar="X", help="The slab's width, mm.  [default: 1000]")
    ] = None,
    width_in: InUsUnits = None,
    overhang: Annotated[
        str | None, typer.Option(metavar="X", help="Beyond each support, mm.  [default: 50]")
    ] = None,
    overhang_in: InUsUnits = None,
    cracked: Annotated[bool, typer.Option("--cracked", help="Concrete with no tensile strength.")] = False,
    deflection: Annotated[
        str | None, typer.Option(metavar="X", help="The midspan deflection to reach, mm.  [default: span/30]")
    ] = None,
    deflection_in: InUsUnits = None,
    elements: Annotated[int, typer.Option(help="Finite elements in half the span.")] = 24,
    name: Annotated[str | None, typer.Option(help="The specimen's name in the record.")] = None,
    output: Folder = Path("outputs/simulation"),
    language: Language = "en",
    units: Units = None,
    as_json: AsJson = False,
) -> None:
    """Run a virtual bending test. Exit status 1 means that it did not converge."""
    from spantables.api import lab
    from spantables.report.lab.simulation_report import results
    from spantables.report.page.text import as_text

    thickness = in_either_unit("--thickness", thickness, "--thickness-in", thickness_in)
    typed = {
        "thickness_mm": in_either_unit("--thickness", thickness, "--gage", gage, required=True),
        "depth_mm": in_either_unit("--depth", depth, "--depth-in", depth_in, required=True),
        "span_m": in_either_unit("--span", span, "--span-ft", span_ft, required=not slenderness),
        "shear_span_m": in_either_unit("--shear-span", shear_span, "--shear-span-ft", shear_span_ft),
        "tau_mpa": in_either_unit("--tau", tau, "--tau-psi", tau_psi),
        "fc_mpa": in_either_unit("--fc", fc, "--fc-psi", fc_psi),
        "fy_mpa": in_either_unit("--fy", fy, "--fy-ksi", fy_ksi),
        "width_mm": in_either_unit("--width", width, "--width-in", width_in),
        "overhang_mm": in_either_unit("--overhang", overhang, "--overhang-in", overhang_in),
        "deflection_mm": in_either_unit("--deflection", deflection, "--deflection-in", deflection_in),
    }
    sizes: dict[str, Any] = {key: text for key, text in typed.items() if text is not None}
    answer = lab.simulate(
        deck=deck,
        **sizes,
        slenderness=slenderness or [],
        uniform=uniform,
        bond=bond,
        curve=curve,
        cracked=cracked,
        elements=elements,
        name=name,
        output=output,
        language=language,
        units=units,
    )
    if as_json:
        print_json(answer)
    else:
        w = lab.wording_of(language, units, sizes.values())
        print(as_text([results(w, answer)]), "", *answer["files"], sep="\n")
    if not answer["converged"]:
        raise typer.Exit(1)


COMMANDS = (calibrate, simulate)
