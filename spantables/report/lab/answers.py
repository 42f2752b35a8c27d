"""A calibration as plain data: the answer of `calibrate`. What is not known is None."""

import re
from dataclasses import asdict
from math import isnan
from typing import Any

from spantables.codes.en1994_1_1_annex_b import Line
from spantables.lab.bond_curves import StressSlipCurve
from spantables.lab.calibration import Calibration
from spantables.lab.connection import BondStresses
from spantables.lab.findings import Finding
from spantables.lab.models import line_errors, statistics
from spantables.report.wording import Wording
from spantables.values import units

DECIMALS = {
    "m_mpa": 2,
    "k_mpa": 5,
    "tau_mpa": 4,
    "tau_friction_mpa": 4,
    "slenderness_slope_mpa": 4,
    "slenderness_intercept_mpa": 4,
}
_COLUMN = re.compile(r"\b(?:depth_mm|self_weight_kn_m2|slip_load_kn|fy_mpa|plastic_modulus_mm3_m)\b")
_M_K, _SLENDERNESS = ("m_mpa", "k_mpa"), ("slope_mpa", "intercept_mpa")


def worded(findings: list[Finding], w: Wording) -> list[str]:
    """In US units, a column is named as an American table has it."""

    def text(finding: Finding) -> str:
        fields = {k: w.quantity(k, float(v)) if units.si_symbol(k) else v for k, v in finding.fields.items()}
        words = w(f"lab.warning_{finding.key}", **fields)
        return _COLUMN.sub(lambda key: units.us_key(key[0]), words) if w.units == "us" else words

    return [text(finding) for finding in findings]


def sheet_answer(result: Calibration, wording: Wording) -> dict[str, Any]:
    m_k, connection, peaks = result.m_k, result.connection, result.curves.peak_line
    lines = ("mean", "characteristic", "short_rule", "cssbi")
    return {
        "thickness_mm": result.thickness,
        "m_k": {name: _line(getattr(m_k, name), _M_K) for name in lines},
        "m_k_standard_error": line_errors(m_k),
        "psc": _stresses(connection.friction_in),
        "psc_friction": _stresses(connection.friction_out),
        "slenderness": {
            "mean": _line(connection.mean_line, _SLENDERNESS),
            "characteristic": _line(connection.characteristic_line, _SLENDERNESS),
            "peak_stress": _line(Line(peaks.slope, peaks.intercept) if peaks else None, _SLENDERNESS),
        },
        "statistics": [{"method": method, **asdict(own)} for method, own in statistics(result).items()],
        "ductility": result.ductility,
        "specimens": [_specimen(result, index) for index in range(len(result.series.tests))],
        "interpolated_curves": [
            {"slenderness": ratio, **_curve(curve)} for ratio, curve in result.curves.interpolated.items()
        ],
        "warnings": worded(result.findings, wording),
    }


def named_curves(result: Calibration) -> dict[str, StressSlipCurve]:
    """Each bond curve under the name that `simulate --curve` takes."""
    interpolated = result.curves.interpolated.items()
    return result.curves.by_specimen | {f"t{result.thickness:g}-s{r:g}": curve for r, curve in interpolated}


def slenderness_of_curves(result: Calibration) -> list[float]:
    """The L_s/d of each of `named_curves`."""
    tests = zip(result.series.tests, result.series.compactness, strict=True)
    return [*(float(1 / own) for test, own in tests if test.record), *result.curves.interpolated]


def _specimen(result: Calibration, index: int) -> dict[str, Any]:
    test, connection = result.series.tests[index], result.connection
    curve = result.curves.by_specimen.get(test.name)
    with_friction = connection.friction_out.predicted_shear[index]
    numbers = {
        "load_kn": test.load / 1e3,
        "slip_load_kn": None if test.slip_load is None else test.slip_load / 1e3,
        "shear_kn_m": test.shear / 1e3,
        "moment_knm_m": test.moment / 1e6,
        "compactness": result.series.compactness[index],
        "degree_of_connection": connection.degree[index],
        "tau_mpa": connection.friction_in.each[index],
        "tau_friction_mpa": connection.friction_out.each[index],
        "m_k_ratio": result.m_k.ratio[index],
        "psc_ratio": connection.friction_in.predicted_shear[index] / test.shear,
        "psc_friction_ratio": with_friction / test.shear,
        "psc_friction_over_m_k": with_friction / result.m_k.predicted_shear[index],
        "plastic_moment_knm_m": result.series.plastic_moment[index] / 1e6,
        "moment_over_plastic": test.moment / result.series.plastic_moment[index],
    }
    return {
        "specimen": test.name,
        **{key: None if value is None or isnan(value) else float(value) for key, value in numbers.items()},
        "ductile": None if test.slip_load is None else not test.brittle,
        "bond_curve": curve and _curve(curve),
    }


def _line(line: Line | None, keys: tuple[str, str]) -> dict[str, float] | None:
    return line and dict(zip(keys, line, strict=True))


def _stresses(stresses: BondStresses) -> dict[str, float | None]:
    return {"mean_mpa": stresses.mean, "characteristic_mpa": stresses.characteristic}


def _curve(curve: StressSlipCurve) -> dict[str, Any]:
    return {
        "peak_mpa": curve.peak_stress,
        "slip_mm": curve.slip.tolist(),
        "stress_mpa": curve.stress.tolist(),
    }
