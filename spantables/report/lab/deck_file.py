"""The deck file that a calibration gives, and a study to start from."""

from collections.abc import Sequence
from math import ceil
from typing import Any

import numpy as np
import tomli_w

from spantables.codes.en1994_1_1 import HIGHEST_FCK, MINIMUM_TOPPING
from spantables.codes.en1994_1_1_annex_b import COVERED_STRENGTH
from spantables.lab.calibration import Calibration
from spantables.messages import Message
from spantables.products.borrowed import without_marks
from spantables.products.deck import Deck
from spantables.products.model import FORMAT, validated
from spantables.products.values.bond import K_KEYS, M_KEYS, METHOD_KEYS
from spantables.report.lab.answers import DECIMALS
from spantables.report.wording import Wording, rounded_down, rounded_up
from spantables.values.units import FOOT, INCH

_FROM_EARLIER_TESTS = {*DECIMALS, *M_KEYS, *K_KEYS, "mk_gamma_sl", "mk_back_fitted", "mk_mean_line", "tested"}
_LEAST_FCK = 20


def design_values(result: Calibration) -> dict[str, float]:
    """The characteristic values under their keys in a deck file, each rounded down."""
    connection = result.connection
    values = (
        *(result.m_k.characteristic or (None, None)),
        connection.friction_in.characteristic,
        connection.friction_out.characteristic,
        *(connection.characteristic_line or (None, None)),
    )
    return {
        key: float(rounded_down(value, decimals))
        for (key, decimals), value in zip(DECIMALS.items(), values, strict=True)
        if value is not None
    }


def tested_range(result: Calibration) -> dict[str, Any]:
    series = result.series
    least, most = series.compactness.min(), series.compactness.max()
    return {
        "depth_mm": [float(series.of("depth").min()), float(series.of("depth").max())],
        "shear_span_mm": [float(series.of("shear_span").min()), float(series.of("shear_span").max())],
        "compactness": [float(rounded_down(least, 4)), float(rounded_up(most, 4))],
        "fc_mpa": round(float(series.of("f_c").mean()), 2),
        "fy_mpa": round(float(series.of("f_y").mean()), 2),
    }


def deck_text(deck: Deck, results: Sequence[Calibration], *, files: str, wording: Wording) -> str:
    """The deck with each tested sheet's bond values replaced. The other sheets stay as they were."""
    data = deck.model_dump(mode="json", exclude_defaults=True)
    by_thickness = {result.thickness: result for result in results}
    others = [sheet for sheet in data["sheet"] if sheet["thickness_mm"] not in by_thickness]
    data["illustrative"] = any(result.series.of("simulated").any() for result in results) or (
        deck.illustrative and any(key in sheet for sheet in others for key in (*DECIMALS, *M_KEYS))
    )
    data["sheet"] = [
        sheet if sheet in others else _sheet(sheet, by_thickness[sheet["thickness_mm"]], files, wording)
        for sheet in data["sheet"]
    ]
    validated(
        Deck,
        data,
        where=Message("the deck calibrated from {files}", "a fôrma calibrada com {files}", files=files),
        key="deck",
    )
    return f"# {wording('lab.deck_comment')}\n" + tomli_w.dumps({"format": FORMAT, "deck": data})


def study_text(deck: Deck, results: Sequence[Calibration], *, deck_file: str, wording: Wording) -> str | None:
    """A study over the tested range, or None if no sheet has a characteristic value."""
    results = [result for result in results if design_values(result)]
    if not results:
        return None
    depths, spans = (np.concatenate([r.series.of(key) for r in results]) for key in ("depth", "shear_span"))
    known = {key for result in results for key in design_values(result)}
    f_ck = COVERED_STRENGTH * max(tested_range(result)["fc_mpa"] for result in results)
    depths = np.maximum(depths, deck.one_pitch().crest_level + MINIMUM_TOPPING)
    grid = {
        "thickness_mm": [result.thickness for result in results],
        **_depths_and_spans(depths, 4 * spans, wording.units),  # L_s = L/4 under a uniform load
        "method": [method for method, keys in METHOD_KEYS.items() if known.intersection(keys)],
        "fck_mpa": min(max(5 * ceil(f_ck / 5), _LEAST_FCK), HIGHEST_FCK),
    }
    head = {"format": FORMAT, "title": wording("lab.study_title", deck=deck.name[:100]), "system": "deck"}
    lines = [
        f"# {wording('lab.study_comment')}",
        tomli_w.dumps(head | {"code": "nbr8800-2008", "deck": {"use": deck_file}}),
        "[grid]",
        *(f"{key} = {value}".replace("'", '"') for key, value in grid.items()),
    ]
    look = {"language": wording.language, "units": wording.units}
    if chosen := [f'{key} = "{value}"' for key, value in look.items() if value not in ("en", "si")]:
        lines += ["", "[catalogue]", *chosen]
    return "\n".join(lines) + "\n"


def _sheet(sheet: dict[str, Any], result: Calibration, files: str, wording: Wording) -> dict[str, Any]:
    def kept(values: dict[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in values.items() if key not in _FROM_EARLIER_TESTS}

    fields = {"count": len(result.series.tests), "files": files[:300]}
    remarks = {
        "lab.source_simulated": result.series.of("simulated").any(),
        "lab.source_depth": any(finding.key == "depth_too_small" for finding in result.findings),
        "lab.source_assumed": result.ductility == "assumed",
        "lab.source_brittle": result.ductility == "brittle",
    }
    source = "; ".join([wording("lab.source", **fields), *(wording(key) for key in remarks if remarks[key])])
    values = design_values(result)
    sources = kept(sheet.get("sources", {})) | dict.fromkeys(values, source)
    sources["tested"] = wording("lab.source_range", **fields)
    origins = {"sources": sources, "fitted": kept(sheet.get("fitted", {}))}
    found = (
        kept(without_marks(sheet, _FROM_EARLIER_TESTS)) | values | {"tested": tested_range(result)} | origins
    )
    return {key: value for key, value in found.items() if value != {}}


def _depths_and_spans(depths: np.ndarray, spans: np.ndarray, units: str) -> dict[str, list[Any]]:
    """Round in the reader's units."""
    if units == "us":
        halves = {"depth_in": 2 * depths / INCH, "span_ft": 2 * spans / FOOT}
        return {key: [half / 2 for half in _steps(values.round(6), 1)] for key, values in halves.items()}
    return {"depth_mm": _steps(depths, 10), "span_m": [span / 1000 for span in _steps(spans, 200)]}


def _steps(values: np.ndarray, step: int) -> list[int]:
    """The multiples of `step` within the values' range, or else the next one above it."""
    first = step * ceil(values.min() / step)
    return list(range(first, max(first, int(values.max())) + 1, step))
