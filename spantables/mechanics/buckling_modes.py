"""Local, distortional and global critical moments, read from a section's signature curve.

The shape of the lowest mode says what each point of the curve is: local while the fold lines stay
straight, global when the section moves as a rigid body, and distortional otherwise. A lower critical
moment never raises a resistance of the direct strength method, so every doubt is settled downwards.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.finite_strip import StripModel, bending_model

HALF_WAVELENGTHS: Array = np.geomspace(5.0, 20_000.0, 73)  # mm
HALF_WAVELENGTHS.flags.writeable = False

STRIPS_PER_PLATE = 6
STRIPS_PER_GIRTH = 30  # so that a wide plate gets more
MESH_ALLOWANCE = 0.005  # a mesh is always a little too stiff; taken off the global moment

# These limits are this program's reading of mode shapes; no standard gives them.
FOLDS_STILL = 0.3  # movement of the fold lines over the largest movement
FOLDS_LEAD = 0.8
RIGID = 0.5  # share of the movement that is not that of a rigid body
PURELY_RIGID = 0.1
ANY_FOLD = 1e-3  # rad
SHARP_FOLD = np.radians(10)  # a gentler fold may be too weak to hold the edge of a plate


@dataclass(frozen=True, eq=False)
class CriticalMoments:
    """Elastic critical moments of one section in one sign of bending, Nmm."""

    half_wavelengths: Array  # mm
    signature: Array
    local: float
    distortional: float
    in_doubt: bool  # local or distortional is a safe reading, not a clear minimum of its own
    global_envelope: Array  # never rises, and stays under the global branch between half-wavelengths

    def global_moment(self, length: Array) -> Array:
        """Global critical moment under uniform bending for an unbraced length in mm.

        Lengths too short for the global branch get the value at which it begins. Beyond the last
        half-wavelength the moment falls with the square of the length, the fastest that it can.
        """
        lengths = self.half_wavelengths
        length = np.maximum(length, lengths[0])
        inside = np.exp(np.interp(np.log(length), np.log(lengths), np.log(self.global_envelope)))
        return inside * np.minimum(1.0, lengths[-1] / length) ** 2


@lru_cache(maxsize=8192)
def critical_moments(
    points: tuple[tuple[float, float], ...], thickness: float, *, modulus: float, hogging: bool
) -> CriticalMoments:
    """Critical moments of an open centreline polyline of (x, y) in mm, y up, that has some height.

    Sagging compresses the top. `modulus` is Young's, in MPa.
    """
    nodes = mesh(points, thickness)
    model = bending_model(nodes, thickness, modulus=modulus, hogging=hogging)
    buckling = model.buckle(HALF_WAVELENGTHS)
    signature = buckling.factors
    # Complex numbers x + iy make plane geometry short.
    positions, movements = nodes @ [1, 1j], buckling.shapes @ [1, 1j]
    distortion = _distortion(positions, movements)
    local, distortional, in_doubt = _read_modes(
        model,
        signature,
        folds=_fold_movement(positions, movements, least_angle=ANY_FOLD),
        sharp_folds=_fold_movement(positions, movements, least_angle=SHARP_FOLD),
        distortion=distortion,
    )
    envelope = _global_envelope(signature, distortion < RIGID)
    signature.flags.writeable = envelope.flags.writeable = False  # every caller gets the same arrays
    return CriticalMoments(HALF_WAVELENGTHS, signature, local, distortional, in_doubt, envelope)


def mesh(points: Array, thickness: float) -> Array:
    """Nodes of strips along a polyline, fine enough for critical moments within about 1 %."""
    first, *others = np.asarray(points, dtype=float)
    corners = [first]
    for point in others:
        # A sliver adds no stiffness, only rounding error.
        if np.hypot(*(point - corners[-1])) > thickness / 4:
            corners.append(point)
    widths = np.hypot(*np.diff(corners, axis=0).T)
    for_plate = np.minimum(STRIPS_PER_PLATE, widths / thickness)
    counts = np.ceil(np.maximum(for_plate, STRIPS_PER_GIRTH * widths / widths.sum())).astype(int)
    plates = zip(corners[:-1], corners[1:], counts, strict=True)
    return np.vstack([*(np.linspace(*plate, endpoint=False) for plate in plates), corners[-1]])


def _fold_movement(positions: Array, movements: Array, *, least_angle: float) -> Array:
    """Largest movement of a fold line over the largest movement of all, for each mode."""
    steps = np.diff(positions)
    is_fold = np.abs(np.angle(steps[1:] / steps[:-1])) > least_angle
    sizes = np.abs(movements)
    return sizes[:, 1:-1][:, is_fold].max(axis=1, initial=0.0) / sizes.max(axis=1)


def _distortion(positions: Array, movements: Array) -> Array:
    """Root-mean-square share of each mode that is left after the best rigid-body movement."""
    widths = np.abs(np.diff(positions))
    weights = np.convolve(widths, [0.5, 0.5]) / widths.sum()
    arms = positions - positions @ weights
    turns = (movements * arms.conj()).imag @ weights / (np.abs(arms) ** 2 @ weights)
    rest = movements - (movements @ weights)[:, None] - 1j * turns[:, None] * arms
    return np.sqrt((np.abs(rest) ** 2 @ weights) / (np.abs(movements) ** 2 @ weights))


def _read_modes(
    model: StripModel, signature: Array, *, folds: Array, sharp_folds: Array, distortion: Array
) -> tuple[float, float, bool]:
    """The local and distortional moments, and whether either is in doubt."""
    rigid = distortion < RIGID
    minima = _dips(signature)
    slopes = np.gradient(np.log(signature))
    shoulders = _dips(-slopes) & (slopes < 0) & ~rigid
    earlier_minima = minima & (np.cumsum(minima) < minima.sum())

    surely_local = folds < FOLDS_STILL
    surely_distortional = (sharp_folds >= FOLDS_LEAD) & ~earlier_minima
    maybe_local = (
        surely_local | (~rigid & (sharp_folds < FOLDS_STILL)) | ((minima | shoulders) & ~surely_distortional)
    )
    maybe_distortional = ~surely_local & (minima | ~rigid)
    if not (minima & surely_local).any():
        # Local buckling hides on the way down to a minimum, so that minimum counts as both.
        maybe_local |= minima
    if not (minima & surely_distortional).any():
        # Distortional buckling may hide in the global branch, mixed with rigid-body movement.
        maybe_distortional |= ~surely_local & (distortion >= PURELY_RIGID)

    # A mode with no minimum ends somewhere between two half-wavelengths: take the lower side.
    lowest = _over_neighbours(signature).min(axis=0)
    for i in np.flatnonzero(minima):
        lowest[i] = model.buckle(
            np.geomspace(HALF_WAVELENGTHS[i - 1], HALF_WAVELENGTHS[i + 1], 9)
        ).factors.min()

    def read(candidates: Array, sure: Array) -> tuple[float, bool]:
        if not candidates.any():
            # The mode lies above the curve everywhere, so the other mode's moment stands in for it.
            others = maybe_local | maybe_distortional
            return float(lowest[others].min() if others.any() else lowest.min()), True
        moment = lowest[candidates].min()
        return float(moment), moment not in lowest[minima & sure]

    local, local_in_doubt = read(maybe_local, surely_local)
    distortional, distortional_in_doubt = read(maybe_distortional, surely_distortional)
    return local, distortional, local_in_doubt or distortional_in_doubt


def _global_envelope(signature: Array, rigid: Array) -> Array:
    """Moments whose straight lines on logarithmic axes stay under the global branch and never rise."""
    # The branch is the last fall of the curve, and any rigid-body modes that lead up to it.
    last_fall = np.flatnonzero(np.diff(signature) > 0).max(initial=-1) + 1
    rigid_tail = np.flatnonzero(~rigid).max(initial=-1) + 1
    start = min(last_fall, rigid_tail)

    # A chord lies above a sagging curve by an eighth of the second difference: allow twice that.
    logs = np.log(signature)
    sag = _over_neighbours(np.pad(np.diff(logs, 2), 1)).max(axis=0).clip(min=0) / 4
    branch = (1 - MESH_ALLOWANCE) * np.exp(logs - sag)[start:]
    return np.pad(np.minimum.accumulate(branch), (start, 0), mode="edge")


def _dips(values: Array) -> Array:
    """Where a value is a local minimum. The two ends never are."""
    before, here, after = _over_neighbours(values)
    return np.append(((here < before) & (here <= after))[:-1], False)


def _over_neighbours(values: Array) -> Array:
    """Three rows: the value before, the value itself and the value after. The ends repeat."""
    padded = np.pad(values, 1, mode="edge")
    return np.stack([padded[:-2], values, padded[2:]])
