"""Bond stress-slip curves and how they change with slenderness (Abdullah and Easterling 2009, section 5).

Compactness is d/L_s: the effective depth, down to the deck's centroid, over the shear span.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spantables.errors import InputError
from spantables.mechanics.arrays import Array
from spantables.messages import Message


@dataclass(frozen=True, kw_only=True, eq=False)
class StressSlipCurve:
    """Bond stress in MPa, on the slab's plan width, against slip in mm. Lists become arrays.

    It starts at (0, 0), is straight between its points and holds its last stress beyond them.
    """

    slip: Array
    stress: Array

    def __post_init__(self) -> None:
        slip, stress = np.array(self.slip, dtype=float), np.array(self.stress, dtype=float)
        if slip.ndim != 1 or slip.shape != stress.shape or len(slip) < 2:
            raise InputError(
                Message(
                    "A bond curve needs at least two points, each with a slip and a stress.",
                    "Uma curva de aderência precisa de pelo menos dois pontos, cada um com deslizamento e "
                    "tensão.",
                )
            )
        if not np.isfinite([slip, stress]).all():
            raise InputError(
                Message(
                    "The bond curve has a missing or infinite value: give a number for each.",
                    "A curva de aderência tem um valor ausente ou infinito: informe um número para cada um.",
                )
            )
        if slip[0] != 0 or stress[0] != 0:
            raise InputError(
                Message(
                    "The bond curve must start at zero slip and zero stress: add that point.",
                    "A curva de aderência deve começar com deslizamento e tensão nulos: acrescente esse "
                    "ponto.",
                )
            )
        if (np.diff(slip) <= 0).any():
            raise InputError(
                Message(
                    "The bond curve's slips must rise from point to point: sort them, without repeats.",
                    "Os deslizamentos da curva de aderência devem crescer de ponto a ponto: ordene-os, sem "
                    "repetições.",
                )
            )
        if stress.min() < 0 or stress.max() == 0:
            raise InputError(
                Message(
                    "The bond curve's stresses must be zero or more, and at least one above zero.",
                    "As tensões da curva de aderência não podem ser negativas, e pelo menos uma deve ser "
                    "maior que zero.",
                )
            )
        object.__setattr__(self, "slip", slip)
        object.__setattr__(self, "stress", stress)

    @property
    def peak_stress(self) -> float:
        return float(self.stress.max())

    @property
    def slip_at_peak(self) -> float:
        """Where the peak stress is first reached."""
        return float(self.slip[self.stress.argmax()])

    def stress_at(self, slip: Array) -> Array:
        return np.interp(slip, self.slip, self.stress)


def ductile_curve(stress: float, *, slip: float = 0.1) -> StressSlipCurve:
    """A bond that reaches `stress` at `slip` and keeps it. The default is the usual mark of first slip."""
    return StressSlipCurve(slip=[0.0, slip], stress=[0.0, stress])


@dataclass(frozen=True, kw_only=True)
class PeakStressLine:
    """Peak bond stress against d/L_s through a slender and a compact specimen: a mean, not a design value."""

    slender_compactness: float
    slender_stress: float
    compact_compactness: float
    compact_stress: float

    def __post_init__(self) -> None:
        if not all(0 < value < np.inf for value in vars(self).values()):
            raise InputError(
                Message(
                    "Each specimen's d/L_s and peak bond stress must be a number above zero.",
                    "O d/L_s e a tensão de aderência de pico de cada corpo de prova devem ser números "
                    "maiores que zero.",
                )
            )
        if self.compact_compactness <= self.slender_compactness:
            raise InputError(
                Message(
                    "The compact specimen needs a larger d/L_s than the slender one: swap them, or test a "
                    "second shear span.",
                    "O corpo de prova compacto precisa de d/L_s maior que o do esbelto: troque-os, ou ensaie "
                    "um segundo vão de cisalhamento.",
                )
            )

    @property
    def slope(self) -> float:
        rise = self.compact_stress - self.slender_stress
        return rise / (self.compact_compactness - self.slender_compactness)

    @property
    def intercept(self) -> float:
        return self.slender_stress - self.slope * self.slender_compactness

    def position(self, compactness: Array) -> Array:
        """0 at the slender specimen and 1 at the compact one; outside that range nothing was tested."""
        return (compactness - self.slender_compactness) / (
            self.compact_compactness - self.slender_compactness
        )

    def stress_at(self, compactness: Array) -> Array:
        """The line's stress, MPa. Beyond either specimen it may fall, as far as zero, but never rises."""
        on_line = self.intercept + self.slope * compactness
        return np.clip(on_line, 0.0, max(self.slender_stress, self.compact_stress))


def interpolated_curve(
    compactness: float,
    *,
    slender: StressSlipCurve,
    slender_compactness: float,
    compact: StressSlipCurve,
    compact_compactness: float,
) -> StressSlipCurve:
    """The curve of a slab with this d/L_s, whose peak lies on the `PeakStressLine` (the paper's Fig. 9).

    The two peaks are paired, then the points on each side of them in order, and each pair is divided in the
    same proportion. Where one curve has fewer points on a side, its segments are subdivided evenly.
    Outside the tested range the nearer specimen's curve is used, scaled down where the line falls.
    """
    line = PeakStressLine(
        slender_compactness=slender_compactness,
        slender_stress=slender.peak_stress,
        compact_compactness=compact_compactness,
        compact_stress=compact.peak_stress,
    )
    peak = line.stress_at(compactness)
    if not (compactness > 0 and peak > 0):
        raise InputError(
            Message(
                "The two specimens leave no bond at d/L_s = {compactness:.3g}: test a slab nearer to that "
                "value.",
                "Os dois corpos de prova não deixam aderência em d/L_s = {compactness:.3g}: ensaie uma laje "
                "mais próxima desse valor.",
                compactness=compactness,
            )
        )
    share = np.clip(line.position(compactness), 0.0, 1.0)
    curve = mean_curve([slender, compact], weights=[1 - share, share])
    return StressSlipCurve(slip=curve.slip, stress=curve.stress * peak / curve.peak_stress)


def mean_curve(curves: Sequence[StressSlipCurve], weights: Array = None) -> StressSlipCurve:
    """The mean of paired points, so that its peak is the mean of the peaks."""
    stations = np.unique(np.concatenate([_stations(curve) for curve in curves]))
    points = [[np.interp(stations, _stations(c), axis) for axis in (c.slip, c.stress)] for c in curves]
    slip, stress = np.average(points, axis=0, weights=weights)
    # A curve that ends at its peak repeats that point.
    slip, distinct = np.unique(slip, return_index=True)
    return StressSlipCurve(slip=slip, stress=stress[distinct])


def _stations(curve: StressSlipCurve) -> Array:
    """The points numbered evenly from -1 at the origin to 0 at the peak, and on to 1 at the end."""
    peak = curve.stress.argmax()
    from_peak = np.arange(len(curve.slip)) - peak
    return from_peak / np.where(from_peak <= 0, peak, from_peak[-1])
