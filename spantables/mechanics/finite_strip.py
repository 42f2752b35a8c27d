"""Elastic buckling of an open thin-walled member by the semi-analytical finite strip method.

The ends are simply supported and the member buckles in one half sine wave. Across a strip the membrane
displacements are linear and the deflection is cubic (Cheung's lower-order strip, as in CUFSM).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, blas, lapack

from spantables.mechanics.arrays import POISSON, Array
from spantables.mechanics.thin_walled import section_properties
from spantables.messages import Message

# A node moves in x, in y and along the member, and it rotates. A strip joins two successive nodes.
NODE_DOFS = 4
STRIP_DOFS = 2 * NODE_DOFS
BRACKET = 1e-4  # relative width to which the lowest load factor is enclosed before it is polished
INVERSE_ITERATIONS = 2  # after each factorisation
_UNDER_THE_GUESS = 0.97
_OF_EVERY_MODE = 1e-4

# Four Gauss points integrate a linear stress times the square of a cubic exactly.
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_ACROSS = (_ROOTS + 1) / 2


@dataclass(frozen=True, eq=False)
class Buckling:
    """The lowest mode at each half-wavelength."""

    factors: Array  # multipliers of the reference stresses, (lengths,)
    shapes: Array  # x and y movement of the nodes, to no scale, (lengths, nodes, 2)


class StripModel:
    """A meshed section under reference stresses, assembled once for all half-wavelengths.

    `nodes` are distinct successive (x, y) in mm. `stresses` are in MPa at the nodes, compression positive,
    and must compress some strip. The `pinned` nodes cannot move in the plane of the section.
    """

    def __init__(
        self, nodes: Array, thickness: float, *, modulus: float, stresses: Array, pinned: Sequence[int] = ()
    ) -> None:
        steps = np.diff(np.asarray(nodes, dtype=float), axis=0)
        widths = np.hypot(*steps.T)
        free = np.ones((len(nodes), NODE_DOFS))
        free[list(pinned), :2] = 0
        to_local = _rotations(steps / widths[:, None]) * _by_strip(free)[:, None, :]
        movements, strains = _interpolation(widths)
        volumes = thickness * widths[:, None] * _WEIGHTS / 2

        # Scaled so that the strain energy is a plain sum of squares.
        strains = np.sqrt(volumes)[..., None, None] * (_elastic_root(modulus, thickness) @ strains)
        self._strains = strains.reshape(3, len(widths), -1, STRIP_DOFS) @ to_local
        stiffness = np.zeros((5, len(widths), STRIP_DOFS, STRIP_DOFS))
        for power, term in enumerate(self._strains):
            stiffness[power : power + 3] += term.mT @ self._strains
        self._stiffness = _banded(stiffness)  # coefficients of the powers 0 to 4 of the wave number
        self._stiffness[0, :, 0] += 1 - free.ravel()

        stresses = np.asarray(stresses, dtype=float)
        forces = volumes * (stresses[:-1, None] + np.diff(stresses)[:, None] * _ACROSS)
        geometric = (forces[..., None, None] * movements.mT @ movements).sum(axis=1)
        self._geometric = _banded(to_local.mT @ geometric @ to_local).T  # times the wave number squared

        self._first_guess = 1e-3 * modulus / np.abs(stresses).max()
        # Without symmetry, so that it holds some of every mode.
        self._first_shape = np.cos(np.arange(free.size) ** 2.0)

    def buckle(self, half_wavelengths: Array) -> Buckling:
        """The lowest positive load factor and its shape at each half-wavelength, mm."""
        waves = np.pi / np.atleast_1d(np.asarray(half_wavelengths, dtype=float))
        powers = waves[:, None] ** np.arange(5.0)
        stiffnesses = np.tensordot(powers / powers[:, 2:3], self._stiffness, axes=1)
        modes = np.empty((len(waves), self._first_shape.size))
        works = np.empty(len(waves))
        logs, mode, factors = np.log(waves).tolist(), self._first_shape, [self._first_guess]
        for i, stiffness in enumerate(stiffnesses):
            guess = factors[-1]
            if i > 1 and (step := logs[i - 1] - logs[i - 2]):
                # The curve is nearly straight on logarithmic axes.
                guess *= (guess / factors[-2]) ** min(max((logs[i] - logs[i - 1]) / step, 0.0), 1.0)
            factor, mode, works[i] = self._lowest_mode(stiffness.T, guess, mode)
            modes[i] = mode
            factors.append(factor)

        # In a long wave the assembled stiffness is a small difference of large terms. Rayleigh's quotient
        # from the strains themselves does not lose those digits.
        nodal = modes.reshape(len(waves), -1, NODE_DOFS)
        terms = self._strains @ _by_strip(nodal).transpose(1, 2, 0)
        energies = (np.einsum("psrl,lp->srl", terms, powers[:, :3]) ** 2).sum(axis=(0, 1))
        return Buckling(energies / (waves**2 * works), nodal[..., :2])

    def _lowest_mode(self, stiffness: Array, guess: float, near: Array) -> tuple[float, Array, float]:
        """A factor just below the lowest positive one, its mode, and the work of the stresses on that.

        K - factor G is positive definite exactly up to that load, so whether it can be factorised gives a
        bound that cannot skip a mode. Rayleigh's quotient of an inverse iteration gives an upper bound, and
        tells where to try next. Where it misleads, the bracket is halved.
        """
        stable, unstable, trial = 0.0, np.inf, _UNDER_THE_GUESS * guess
        forces = self._loads(near + _OF_EVERY_MODE * self._first_shape)
        for _ in range(200):
            cholesky, failed = lapack.dpbtrf(stiffness - trial * self._geometric, lower=1, overwrite_ab=1)
            if failed:
                unstable = trial
                trial = (stable + unstable) / 2 if stable else _UNDER_THE_GUESS**4 * trial
                forces = forces + self._first_shape * (_OF_EVERY_MODE * blas.dnrm2(forces))
                if stable < (1 - BRACKET) * unstable:
                    continue
            else:
                stable, stable_cholesky = trial, cholesky
            for _ in range(INVERSE_ITERATIONS):
                mode, _ = lapack.dpbtrs(stable_cholesky, forces, lower=1)
                size = blas.dnrm2(mode)
                energy, forces = blas.ddot(mode, forces) / size**2, self._loads(mode, 1 / size)
                work = blas.ddot(mode, forces) / size
            quotient = stable + energy / work if work > 0 else np.inf
            # In a very long wave, rounding may keep the quotient outside the bracket.
            if stable >= min((1 - BRACKET) * quotient, (1 - BRACKET / 16) * unstable):
                return stable, mode / size, work
            if quotient < unstable:
                unstable, trial = quotient, (1 - BRACKET / 2) * quotient
            else:
                trial = min(2 * stable, (stable + unstable) / 2)
        raise LinAlgError(
            Message(
                "the strips have no positive buckling load: none is compressed, or one has no width",
                "as faixas não têm carga de flambagem positiva: nenhuma está comprimida, ou uma delas não "
                "tem largura",
            )
        )

    def _loads(self, mode: Array, scale: float = 1.0) -> Array:
        """What the reference stresses put on the nodes in that shape."""
        return blas.dsbmv(STRIP_DOFS - 1, scale, self._geometric, mode, lower=1)


def bending_model(nodes: Array, thickness: float, *, modulus: float, hogging: bool) -> StripModel:
    """A section under 1 Nmm about the horizontal axis, so that its load factors are moments in Nmm.

    Sagging compresses the top. The stress is M y / I, also in a section without symmetry.
    """
    section = section_properties(nodes, thickness)
    sagging = (np.asarray(nodes, dtype=float)[:, 1] - section.centroid) / section.inertia
    return StripModel(nodes, thickness, modulus=modulus, stresses=-sagging if hogging else sagging)


def _interpolation(widths: Array) -> tuple[Array, Array]:
    """Movements (strip, point, 3, dof) and strains (power of the wave number, strip, point, 6, dof).

    A node's local dofs are u across the strip, w out of its plane, v along the member, and dw/ds.
    """
    s, b = np.broadcast_arrays(_ACROSS, widths[:, None])
    line = np.stack([1 - s, s], axis=-1)
    line_slope = np.stack([-1 / b, 1 / b], axis=-1)
    r = 1 - s
    cubic = np.stack([r**2 * (1 + 2 * s), b * s * r**2, s**2 * (1 + 2 * r), -b * s**2 * r], axis=-1)
    slope = np.stack([-6 * s * r / b, r * (1 - 3 * s), 6 * s * r / b, s * (1 - 3 * r)], axis=-1)
    curvature = np.stack([6 * (s - r) / b, 6 * s - 4, 6 * (r - s) / b, 6 * s - 2], axis=-1) / b[..., None]
    u, v, w = slice(0, None, 4), slice(2, None, 4), slice(1, None, 2)

    movements = np.zeros((*s.shape, 3, STRIP_DOFS))
    movements[..., 0, u] = movements[..., 1, v] = line
    movements[..., 2, w] = cubic

    strains = np.zeros((3, *s.shape, 6, STRIP_DOFS))
    strains[0, ..., 0, u] = line_slope  # stretch across
    strains[1, ..., 1, v] = -line  # stretch along
    strains[0, ..., 2, v] = line_slope  # shear
    strains[1, ..., 2, u] = line
    strains[0, ..., 3, w] = -curvature  # bending across
    strains[2, ..., 4, w] = cubic  # bending along
    strains[1, ..., 5, w] = 2 * slope  # twist
    return movements, strains


def _elastic_root(modulus: float, thickness: float) -> Array:
    """R such that RᵀR is the stiffness per unit volume against the three strains and three curvatures."""
    plane_stress = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]])
    root = np.linalg.cholesky(modulus / (1 - POISSON**2) * plane_stress).T
    return np.kron(np.diag([1, thickness / np.sqrt(12)]), root)


def _rotations(directions: Array) -> Array:
    """Matrices that turn each strip's dofs from the section's axes to its own."""
    cos, sin = directions.T
    rotations = np.tile(np.eye(STRIP_DOFS), (len(directions), 1, 1))
    for x in (0, NODE_DOFS):
        rotations[:, x, x] = rotations[:, x + 1, x + 1] = cos
        rotations[:, x, x + 1] = sin
        rotations[:, x + 1, x] = -sin
    return rotations


def _by_strip(nodal: Array) -> Array:
    """(..., nodes, 4) regrouped as (..., strips, 8)."""
    return np.concatenate([nodal[..., :-1, :], nodal[..., 1:, :]], axis=-1)


def _banded(matrices: Array) -> Array:
    """Strip matrices (..., strips, 8, 8) assembled into the transpose of LAPACK's lower band storage."""
    *leading, strips, _, _ = matrices.shape
    band = np.zeros((*leading, NODE_DOFS * (strips + 1), STRIP_DOFS))
    for dof in range(STRIP_DOFS):
        band[..., dof : dof + NODE_DOFS * strips : NODE_DOFS, : STRIP_DOFS - dof] += matrices[..., dof:, dof]
    return band
