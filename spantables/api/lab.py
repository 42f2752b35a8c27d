"""The laboratory's two functions: bending tests to design values, and a virtual bending test."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from spantables.errors import InputError, SpantablesWarning
from spantables.lab.bond_curves import StressSlipCurve, ductile_curve
from spantables.lab.calibration import Calibration, calibrate_sheets
from spantables.lab.columns import LONGEST_NAME, RANGES
from spantables.lab.files import read_bond_curve, read_tests
from spantables.lab.specimens import sheet_of
from spantables.lab.virtual_slab import virtual_slab
from spantables.mechanics.slip_beam.solver import bending_test
from spantables.output import staging
from spantables.products import ranges
from spantables.products.deck import Deck
from spantables.products.deck_section import DeckSection
from spantables.products.library import find_product
from spantables.quantities import FROM_MM_OR_CM, Quantity
from spantables.report.lab.answers import sheet_answer
from spantables.report.lab.calibration_files import write_calibration
from spantables.report.lab.simulation_files import simulation_answer, write_simulation
from spantables.report.wording import LANGUAGES, Wording

File = str | PathLike[str]

_RANGES = RANGES | {
    "span_m": Quantity("m", 0.6, 15, FROM_MM_OR_CM),
    "shear_span_m": Quantity("m", 0.15, 6, FROM_MM_OR_CM),
    "tau_mpa": ranges.BOND_STRESS,
    "deflection_mm": Quantity("mm", 0.5, 1500),
    "elements": Quantity("", 4, 200, whole=True),
    "slenderness": Quantity("", 1, 100, advice="give the shear span over the effective depth, such as 6"),
}


def calibrate(
    tests: File | Sequence[File],
    *,
    deck: File,
    slenderness: Sequence[float] = (),
    output: File | None = None,
    overwrite: bool = False,
    language: str = "en",
) -> dict[str, Any]:
    """Shear-bond values of each sheet thickness, from tables of bending tests or their slip records.

    `deck` is a bundled deck's name or a deck file. `slenderness` lists values of L_s/d for which to
    interpolate a bond curve. With `output`, that folder gets the report, a deck file and a study; a deck
    file or study already there is changed only with `overwrite`. A value that the tests cannot give is None.
    """
    wording = _wording(language)
    paths = [Path(tests)] if isinstance(tests, str | PathLike) else [Path(path) for path in tests]
    if not paths:
        raise InputError("tests: no file was given; name a CSV or XLSX file of bending tests")
    for ratio in slenderness:
        _check({"slenderness": ratio})
    product = find_product("deck", str(deck), folder=Path(), where="deck")
    results = calibrated(paths, product, slenderness)
    answer: dict[str, Any] = {"sheets": [sheet_answer(result, wording) for result in results]}
    if output is not None:
        answer["files"] = write_calibration(
            Path(output), results, deck=product, sources=paths, overwrite=overwrite, wording=wording
        )
    for sheet in answer["sheets"]:
        for warning in sheet["warnings"]:
            warnings.warn(f"{wording.number(sheet['thickness_mm'])} mm: {warning}", SpantablesWarning, 2)
    return answer


def calibrated(paths: Sequence[Path], deck: Deck, slenderness: Sequence[float] = ()) -> list[Calibration]:
    """Each tested sheet's calibration, with what was found in the files themselves."""
    specimens, findings = read_tests(paths)
    return [
        replace(result, findings=result.findings + findings)
        for result in calibrate_sheets(specimens, deck, slenderness=slenderness)
    ]


def simulate(
    *,
    deck: File,
    thickness_mm: float,
    depth_mm: float,
    span_m: float,
    shear_span_m: float | None = None,
    uniform: bool = False,
    tau_mpa: float | None = None,
    bond: File | None = None,
    curve: str | None = None,
    fc_mpa: float = 30.0,
    fy_mpa: float | None = None,
    width_mm: float = 1000.0,
    overhang_mm: float = 50.0,
    cracked: bool = False,
    deflection_mm: float | None = None,
    elements: int = 24,
    name: str | None = None,
    output: File | None = None,
    language: str = "en",
) -> dict[str, Any]:
    """A virtual bending test under two line loads (at the quarter points unless given) or a uniform load.

    The bond is ductile with the stress `tau_mpa`, or follows the `curve` in the file `bond`; with neither,
    it is the sheet's own `tau_mpa`. Strengths are means. The slab is pushed to `deflection_mm` (span/30
    unless given). With `output`, that folder gets the plots and a record that `calibrate` reads.
    """
    _check({key: value for key, value in locals().items() if key in _RANGES and value is not None})
    wording = _wording(language)
    if name and not (name[0].isalnum() and name.isprintable() and len(name) <= LONGEST_NAME):
        raise InputError(f"name: start it with a letter or digit, and keep it to {LONGEST_NAME} characters")
    if uniform and shear_span_m is not None:
        raise InputError("a uniform load has no shear span; give one or the other")
    product = find_product("deck", str(deck), folder=Path(), where="deck")
    sheet = sheet_of(product, thickness_mm, where="thickness")
    interface, in_words = _interface(sheet, tau_mpa, bond, curve, wording)
    slab = virtual_slab(
        sheet,
        span=1e3 * span_m,
        shear_span=None if uniform else 1e3 * (shear_span_m or span_m / 4),
        overhang=overhang_mm,
        width=width_mm,
        depth=depth_mm,
        f_c=fc_mpa,
        f_y=fy_mpa or product.fy_mpa,
        cracked=cracked,
    )
    run = bending_test(slab, interface, final_deflection=deflection_mm, elements=int(elements))
    answer = simulation_answer(run, slab, wording)
    if tau_mpa is None and bond is None:
        answer["warnings"].append(wording("lab.warning_sheet_bond", tau=interface.peak_stress))
    if output is not None:
        name = (
            name
            or f"sim-{thickness_mm:g}-{depth_mm:g}-{slab.span:g}-{'u' if uniform else round(slab.load_point)}"
        )
        about = {"name": name, "deck_name": product.name, "thickness": thickness_mm, "bond": in_words}
        with staging(Path(output)) as scratch:
            write_simulation(scratch, run, slab, answer, wording=wording, **about)
            answer["files"] = [str(Path(output) / file.name) for file in sorted(scratch.iterdir())]
    for warning in answer["warnings"]:
        warnings.warn(warning, SpantablesWarning, 2)
    return answer


def _interface(
    sheet: DeckSection, tau: float | None, bond: File | None, curve: str | None, wording: Wording
) -> tuple[StressSlipCurve, str]:
    if bond is not None:
        if tau is not None:
            raise InputError("both a bond stress and a bond curve are given; keep one")
        found = read_bond_curve(Path(bond), curve)
        source = " ".join(filter(None, [Path(bond).name, curve]))
        return found, wording("lab.bond_file", source=source, peak=round(found.peak_stress, 4))
    if curve is not None:
        raise InputError("a curve is named, but no file; give the file of bond curves with --bond")
    tau = tau or float(sheet.bond("tau_mpa"))
    if np.isnan(tau):
        raise InputError(
            f"the {sheet.thickness:g} mm sheet has no tau_mpa; give a bond stress with --tau, "
            "or a stress-slip curve with --bond"
        )
    return ductile_curve(tau), wording("lab.bond_ductile", tau=tau)


def _wording(language: str) -> Wording:
    if language not in LANGUAGES:
        raise InputError(f"language: {str(language)[:20]!r} is not known; use {' or '.join(LANGUAGES)}")
    return Wording(language)


def _check(values: Mapping[str, Any]) -> None:
    problems = []
    for key, value in values.items():
        try:
            _RANGES[key].check(value.item() if isinstance(value, np.generic) else value)
        except ValueError as error:
            problems.append(f"{key}: {error}")
    if problems:
        raise InputError(*problems)
