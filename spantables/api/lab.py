"""The laboratory's two functions: bending tests to design values, and a virtual bending test."""

import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from spantables.api.arguments import Answer, one, several
from spantables.errors import InputError, SpantablesWarning
from spantables.lab.bond_curves import StressSlipCurve, ductile_curve
from spantables.lab.calibration import Calibration, calibrate_sheets
from spantables.lab.columns import GAGE, LONGEST_NAME, RANGES, SLENDERNESS
from spantables.lab.files import read_bond_curve, read_bond_curves, read_tests
from spantables.lab.findings import Finding
from spantables.lab.records import curve_family
from spantables.lab.specimens import sheet_of
from spantables.lab.virtual_slab import virtual_slab
from spantables.lab.virtual_test import Simulation
from spantables.mechanics.slip_beam.solver import bending_test
from spantables.messages import Amount, Flag, Key, Listed, Message, message_of
from spantables.products import ranges
from spantables.products.deck import Deck
from spantables.products.deck_section import DeckSection
from spantables.products.library import find_product
from spantables.reading.frame_cells import Source, Tables, sources_of
from spantables.report.lab import simulation_files, simulation_report
from spantables.report.lab.answers import sheet_answer, worded
from spantables.report.lab.calibration_files import write_calibration
from spantables.report.labels import input_text
from spantables.report.wording import LANGUAGES, Wording
from spantables.values.quantities import FROM_MM_OR_CM, Quantity
from spantables.values.units import gage_thickness
from spantables.values.us_input import as_typed

FileName = str | PathLike[str]
Size = float | str  # text may end in its unit, as in "5.5 in"
Ratios = Size | Sequence[Size]  # text may be a range, as in "3:12:1.5"
Bond = Callable[[float], StressSlipCurve]  # for a slenderness L_s/d

MOST_SLENDERNESSES = 40
_RANGES = RANGES | {
    "span_m": Quantity("m", 0.6, 15, FROM_MM_OR_CM),
    "shear_span_m": Quantity("m", 0.15, 6, FROM_MM_OR_CM),
    "tau_mpa": ranges.BOND_STRESS,
    "deflection_mm": Quantity("mm", 0.5, 1500),
    "elements": Quantity("", 4, 200, whole=True),
}
_IN_US_UNITS = re.compile(r"\d\s*(?:in|ft|psi|ksi|ga|gau?ge)\s*$")


def calibrate(
    tests: Tables,
    *,
    deck: FileName,
    slenderness: Ratios = (),
    output: FileName | None = None,
    overwrite: bool = False,
    language: str = "en",
    units: str | None = None,
) -> Answer:
    """Shear-bond values of each sheet thickness, from bending tests or slip records, in files or DataFrames.

    `deck` is a bundled deck's name or a deck file. `slenderness` lists values of L_s/d for which to
    interpolate a bond curve. With `output`, that folder gets the report, a deck file and a study; a deck
    file or study already there is changed only with `overwrite`. A value that the tests cannot give is None.
    The answer is in SI; the report is in `units`, "si" or "us", or else in those of the tests.
    """
    return evaluated(tests, deck, slenderness, output, overwrite, language, units)[0]


def calibrated(paths: Sequence[Source], deck: Deck, slenderness: Sequence[float] = ()) -> list[Calibration]:
    specimens, findings = read_tests(paths)
    return [
        replace(result, findings=result.findings + findings)
        for result in calibrate_sheets(specimens, deck, slenderness=slenderness)
    ]


def evaluated(
    tests: Tables,
    deck: FileName,
    slenderness: Ratios,
    output: FileName | None,
    overwrite: bool,
    language: str,
    units: str | None,
) -> tuple[Answer, list[Calibration], Wording]:
    """`calibrate`'s answer, with what the terminal needs to print it."""
    paths = sources_of(tests, "tests")
    if not paths:
        raise InputError(
            Message(
                "no file was given; name a CSV or XLSX file of bending tests",
                "nenhum arquivo foi informado; indique um CSV ou XLSX de ensaios de flexão",
            ).at(Flag("tests"))
        )
    ratios = _ratios(slenderness)
    product = find_product("deck", str(deck), folder=Path(), where=Flag("deck"))
    results = calibrated(paths, product, ratios)
    in_us = all("span_mm" in test.spelling for result in results for test in result.series.tests)
    w = _wording(language, units, typed_in_us=in_us)
    answer: Answer = {"sheets": [sheet_answer(result, w) for result in results]}
    if output is not None:
        answer["files"] = write_calibration(
            Path(output),
            results,
            deck=product,
            file_names=[path.name for path in paths],
            overwrite=overwrite,
            wording=w,
        )
    for sheet in answer["sheets"]:
        name = input_text(w, "thickness_mm", sheet["thickness_mm"])
        _warn(f"{name}: {warning}" for warning in sheet["warnings"])
    return answer, results, w


def simulate(
    *,
    deck: FileName,
    thickness_mm: Size,
    depth_mm: Size,
    span_m: Size | None = None,
    shear_span_m: Size | None = None,
    uniform: bool = False,
    tau_mpa: Size | None = None,
    bond: FileName | None = None,
    curve: str | None = None,
    fc_mpa: Size = 30.0,
    fy_mpa: Size | None = None,
    width_mm: Size = 1000.0,
    overhang_mm: Size = 50.0,
    cracked: bool = False,
    deflection_mm: Size | None = None,
    elements: int = 24,
    name: str | None = None,
    output: FileName | None = None,
    language: str = "en",
    slenderness: Ratios = (),
    units: str | None = None,
) -> Answer:
    """A virtual bending test under two line loads (at the quarter points unless given) or a uniform load.

    The bond is ductile with the stress `tau_mpa`, or follows the `curve` in the file `bond`; with neither,
    it is the sheet's own `tau_mpa`. Strengths are means. The slab is pushed to `deflection_mm` (span/30
    unless given). With `output`, that folder gets the plots and a record that `calibrate` reads.

    With `slenderness`, the answer is a `series` of slabs, one for each L_s/d, and a `bond` file of curves
    for several L_s/d is interpolated. A size may be text with a US unit, such as "5.5 in" or "20 gage".
    """
    given = {key: value for key, value in locals().items() if key in _RANGES and value is not None}
    size, ratios, w = _in_si(given), _ratios(slenderness), wording_of(language, units, given.values())
    if name and not (name[0].isalnum() and name.isprintable() and len(name) <= LONGEST_NAME):
        raise InputError(
            Message(
                "start it with a letter or digit, and keep it to {limit} characters",
                "comece-o com letra ou algarismo e use até {limit} caracteres",
                limit=LONGEST_NAME,
            ).at(Flag("name"))
        )
    product = find_product("deck", str(deck), folder=Path(), where=Flag("deck"))
    sheet = _sheet(product, size["thickness_mm"], w)
    findings: list[Finding] = []
    bond_at, in_words = _bond(sheet, size.get("tau_mpa"), bond, curve, bool(ratios), w, findings)
    effective_depth, tests = size["depth_mm"] - float(sheet.centroid), []
    for span, shear_span in _spans(size, [ratio * effective_depth for ratio in ratios], uniform=uniform):
        slab = virtual_slab(
            sheet,
            span=span,
            shear_span=None if uniform else shear_span,
            overhang=size["overhang_mm"],
            width=size["width_mm"],
            depth=size["depth_mm"],
            f_c=size["fc_mpa"],
            f_y=size.get("fy_mpa", product.fy_mpa),
            cracked=cracked,
        )
        ratio = round(shear_span / effective_depth, 9)
        own = f"sim-{sheet.thickness:g}-{slab.depth:g}-{span:.0f}-{'u' if uniform else round(shear_span)}"
        own = (f"{name[: LONGEST_NAME - 10]}-s{ratio:g}" if ratios else name) if name else own
        interface = bond_at(ratio)
        run = bending_test(
            slab, interface, final_deflection=size.get("deflection_mm"), elements=size["elements"]
        )
        tests.append(Simulation(own, slab, interface, run))

    answer = simulation_files.series_answer(tests) if ratios else simulation_files.simulation_answer(tests[0])
    answer["warnings"] = [
        f"Ls/d = {w.number(round(test.slenderness, 2))}: " * bool(ratios) + warning
        for test in tests
        for warning in worded(test.findings, w)
    ] + worded(findings, w)
    if output is not None:
        thickness = float(sheet.thickness)
        about: Answer = {"deck_name": product.name, "thickness": thickness, "bond": in_words}
        report = simulation_report.document(w, tests, answer, **about)
        answer["files"] = simulation_files.write_simulation(Path(output), report, tests, thickness)
    _warn(answer["warnings"])
    return answer


def _sheet(deck: Deck, thickness: float, w: Wording) -> DeckSection:
    try:
        return sheet_of(deck, thickness, where=Key("thickness_mm") if w.units == "us" else Flag("thickness"))
    except InputError as error:
        typed = {"thickness_mm": GAGE._replace(key="thickness")}
        raise InputError(as_typed(message_of(error), typed)) from None


def _spans(
    size: Mapping[str, float], shear_spans: Sequence[float], *, uniform: bool
) -> list[tuple[float, float]]:
    """Each slab's span and shear span, mm. `shear_spans` are those of a series."""
    span, shear_span = (1e3 * size.get(key, 0) for key in ("span_m", "shear_span_m"))
    if uniform and (shear_span or (shear_spans and span)):
        raise InputError(
            Message(
                "a uniform load has no shear span; give one or the other",
                "uma carga uniforme não tem vão de cisalhamento; informe uma ou outro",
            )
        )
    if not shear_spans:
        if not span:
            raise InputError(
                Message(
                    "is missing; give it ({flag:--span}), or a range of slenderness",
                    "está faltando; informe-o ({flag:--span}), ou uma faixa de esbeltez",
                ).at(Flag("span_m"))
            )
        return [(span, shear_span or span / 4)]
    if shear_span:
        raise InputError(
            Message(
                "the slenderness sets the shear span; give one or the other",
                "a esbeltez define o vão de cisalhamento; informe um ou outro",
            )
        )
    for length in shear_spans:
        try:
            _in_si({"shear_span_m": length / 1e3, "span_m": (span or 4 * length) / 1e3})
        except InputError as error:
            raise InputError(
                Message(
                    "narrow it, for it gives {problem}",
                    "restrinja-a, pois ela resulta em {problem}",
                    problem=message_of(error),
                ).at(Flag("slenderness"))
            ) from None
    return [(span or 4 * length, length) for length in shear_spans]


def _bond(
    sheet: DeckSection,
    tau: float | None,
    file: FileName | None,
    curve: str | None,
    of_a_series: bool,
    w: Wording,
    findings: list[Finding],
) -> tuple[Bond, str]:
    """The bond, and what it is in words."""
    if file is not None:
        if tau is not None:
            raise InputError(
                Message(
                    "both a bond stress and a bond curve are given; keep one",
                    "foram informadas uma tensão e uma curva de aderência; mantenha só uma",
                )
            )
        path = Path(file)
        curves = read_bond_curves(path, float(sheet.thickness)) if of_a_series and not curve else []
        if family := curve_family(curves):
            return lambda ratio: family.at(ratio, findings), w("lab.bond_family", source=path.name)
        found, source = read_bond_curve(path, curve), " ".join(filter(None, [path.name, curve]))
        peak = w.quantity("tau_mpa", round(found.peak_stress, 4))
        return lambda _: found, w("lab.bond_file", source=source, peak=peak)
    if curve is not None:
        raise InputError(
            Message(
                "a curve is named, but no file; give the file of bond curves with {flag:--bond}",
                "foi indicada uma curva, mas nenhum arquivo; informe o arquivo das curvas de aderência com "
                "{flag:--bond}",
            )
        )
    stress = tau or float(sheet.bond("tau_mpa"))
    if np.isnan(stress):
        raise InputError(
            Message(
                "the {thickness} sheet has no {key:tau_mpa}; give a bond stress with {flag:--tau}, or a "
                "stress-slip curve with {flag:--bond}",
                "a chapa de {thickness} não tem {key:tau_mpa}; informe uma tensão de aderência com "
                "{flag:--tau}, ou uma curva tensão-deslizamento com {flag:--bond}",
                thickness=Amount(sheet.thickness, "mm"),
            )
        )
    findings += [Finding("sheet_bond", tau_mpa=stress)] * (tau is None)
    return lambda _: ductile_curve(stress), w("lab.bond_ductile", tau_mpa=w.quantity("tau_mpa", stress))


def wording_of(language: str, units: str | None, sizes: Iterable[Any]) -> Wording:
    """For a virtual test of these sizes."""
    return _wording(language, units, typed_in_us=any(_IN_US_UNITS.search(str(size)) for size in sizes))


def _wording(language: str, units: str | None, *, typed_in_us: bool) -> Wording:
    if language not in LANGUAGES:
        raise InputError(
            Message(
                "{language!r} is not known; use {languages}",
                "{language!r} é desconhecido; use {languages}",
                language=str(language)[:20],
                languages=Listed(LANGUAGES, "or"),
            ).at(Flag("language"))
        )
    if units not in (None, "si", "us"):
        raise InputError(
            Message(
                "{units!r} is not known; use si or us",
                "{units!r} não é conhecido; use si ou us",
                units=str(units)[:20],
            ).at(Flag("units"))
        )
    return Wording(language, units=units or ("us" if typed_in_us else "si"))


def _ratios(given: Ratios) -> list[float]:
    """Each item of a list may be a range of its own."""
    items = given if isinstance(given, Iterable) and not isinstance(given, str | Mapping) else [given]
    ratios = list(
        dict.fromkeys(r for item in items for r in several("slenderness", SLENDERNESS, _plain(item)))
    )
    if len(ratios) > MOST_SLENDERNESSES:
        raise InputError(
            Message(
                "over {limit} values; use longer steps",
                "mais de {limit} valores; use passos maiores",
                limit=MOST_SLENDERNESSES,
            ).at(Flag("slenderness"))
        )
    return ratios


def _plain(value: Any) -> Any:
    """A shell may give ".5", which a study may not."""
    with suppress(ValueError):
        value = float(value) if isinstance(value, str) else value
    return value.item() if isinstance(value, np.generic) else value


def _in_si(given: Mapping[str, Any]) -> dict[str, Any]:
    sizes, problems = {}, list[Message]()
    for key, value in given.items():
        try:
            gage = key == "thickness_mm" and re.fullmatch(r"\s*(\d+)\s*ga(?:u?ge)?\s*", str(value))
            name = key.rpartition("_")[0] if _IN_US_UNITS.search(str(value)) else key
            sizes[key] = gage_thickness(int(gage[1])) if gage else one(name, _RANGES[key], _plain(value))
        except InputError as error:
            problems += error.messages
        except ValueError as error:
            problems.append(message_of(error).at(Flag("gage")))
    if problems:
        raise InputError(*problems)
    return sizes


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, SpantablesWarning, 3)
