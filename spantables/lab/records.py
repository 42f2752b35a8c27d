"""What slip records give: the loads at first slip and at failure, and bond curves by force equilibrium."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import isotonic_regression

from spantables.codes import en1994_1_1_annex_b as annex_b
from spantables.codes.en1992_1_1 import concrete_modulus
from spantables.codes.nbr8800 import STEEL_MODULUS
from spantables.errors import InputError
from spantables.lab.bond_curves import PeakStressLine, StressSlipCurve, interpolated_curve, mean_curve
from spantables.lab.findings import Finding
from spantables.lab.force_equilibrium import TwoPointTest, stress_slip_curve
from spantables.lab.specimens import (
    DENSITY,
    MEAN_OVER_CHARACTERISTIC,
    BendingTest,
    Record,
    Series,
    end_groups,
)
from spantables.messages import Message
from spantables.products.deck_section import DeckSection

_ROUNDING = 1e-9


@dataclass(frozen=True)
class BondCurves:
    """Mean behaviour, not design values. `interpolated` is keyed by the slenderness L_s/d."""

    by_specimen: dict[str, StressSlipCurve]
    peak_line: PeakStressLine | None = None
    interpolated: dict[float, StressSlipCurve] = field(default_factory=dict)


def failure_load(record: Record, *, span: float, shear_span: float) -> float:
    """The highest load up to a midspan deflection of span/50."""
    midspan = record.midspan_deflection
    if midspan is None:
        # The elastic shape overstates a cracked slab's midspan deflection, which is the safe side.
        shape = (3 * span**2 - 4 * shear_span**2) / (4 * shear_span * (3 * span - 4 * shear_span))
        midspan = shape * (record.deflection_1 + record.deflection_2) / 2
    return annex_b.highest_load_up_to(annex_b.FAILURE_DEFLECTION * span, load=record.load, movement=midspan)


def first_slip_load(record: Record) -> float:
    """The highest load up to 0.1 mm of end slip, which a spike of noise must not bring forward."""
    slip = isotonic_regression(record.end_slip).x
    return annex_b.highest_load_up_to(annex_b.FIRST_SLIP, load=record.load, movement=slip)


def mean_modulus(f_c: float) -> float:
    """E_cm of normal-weight concrete with this mean strength, MPa."""
    return float(concrete_modulus(f_ck=f_c - MEAN_OVER_CHARACTERISTIC, density=DENSITY, alpha_E=1.0))


def bond_curves(series: Series, slenderness: Sequence[float], findings: list[Finding]) -> BondCurves:
    recorded = Series(series.sheet, tuple(test for test in series.tests if test.record))
    curves = {}
    for test in recorded.tests:
        if np.isnan(series.sheet.inertia):
            raise InputError(
                Message(
                    "a record needs the sheet's {key:inertia_mm4_m}. Add it to the deck.",
                    "um registro precisa do {key:inertia_mm4_m} da chapa. Acrescente-o à fôrma.",
                ).at(test.place)
            )
        try:
            curves[test.name] = _curve(test, series.sheet)
        except InputError as error:
            raise InputError(*(problem.at(test.place) for problem in error.messages)) from None
    family = curve_family(list(zip(1 / recorded.compactness, curves.values(), strict=True)))
    if family is None:
        findings += [Finding("no_interpolation")] * bool(slenderness)
        return BondCurves(curves)
    return BondCurves(curves, family.line, {ratio: family.at(ratio, findings) for ratio in slenderness})


@dataclass(frozen=True)
class CurveFamily:
    """The bond curves of the most slender and the most compact slabs, and so those between them."""

    slender: StressSlipCurve
    compact: StressSlipCurve
    line: PeakStressLine

    def at(self, slenderness: float, findings: list[Finding]) -> StressSlipCurve:
        least, most = self.line.slender_compactness, self.line.compact_compactness
        if not least - _ROUNDING <= 1 / slenderness <= most + _ROUNDING:
            tested = {"least": round(1 / most, 2), "most": round(1 / least, 2)}
            findings.append(Finding("curve_outside", ratio=slenderness, **tested))
        return interpolated_curve(
            1 / slenderness,
            slender=self.slender,
            slender_compactness=least,
            compact=self.compact,
            compact_compactness=most,
        )


def curve_family(curves: Sequence[tuple[float, StressSlipCurve]]) -> CurveFamily | None:
    """From curves and their L_s/d. None unless they differ in it."""
    compactness = np.array([1 / ratio for ratio, _ in curves])
    if not curves or (groups := end_groups(compactness)) is None:
        return None
    slender, compact = (
        mean_curve([curves[i][1] for i in np.flatnonzero(group).tolist()]) for group in groups
    )
    least, most = (float(compactness[group].mean()) for group in groups)
    line = PeakStressLine(
        slender_compactness=least,
        slender_stress=slender.peak_stress,
        compact_compactness=most,
        compact_stress=compact.peak_stress,
    )
    return CurveFamily(slender, compact, line)


def two_point_test(test: BendingTest, sheet: DeckSection) -> TwoPointTest:
    return TwoPointTest(
        span=test.span,
        shear_span=test.shear_span,
        overhang=test.overhang,
        width=test.width,
        effective_depth=float(test.depth - sheet.centroid),
        topping=test.depth - sheet.height,
        deck_area=float(sheet.area),
        deck_inertia=float(sheet.inertia),
        E_s=STEEL_MODULUS,
        E_c=mean_modulus(test.f_c),
    )


def _curve(test: BendingTest, sheet: DeckSection) -> StressSlipCurve:
    assert test.record
    return stress_slip_curve(
        two_point_test(test, sheet),
        load=test.record.load * test.lever / test.shear_span,  # line loads of the same moment
        deflection_1=test.record.deflection_1,
        deflection_2=test.record.deflection_2,
        end_slip=test.record.end_slip,
    )
