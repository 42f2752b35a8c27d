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
INVERSE_ITERATIONS = 3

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
        stiffnesses = np.einsum("lp,pij->lij", powers / powers[:, 2:3], self._stiffness)
        modes = np.empty((len(waves), self._first_shape.size))
        works = np.empty(len(waves))
        factor = self._first_guess
        for i, stiffness in enumerate(stiffnesses):
            factor, cholesky = _last_stable_factor(stiffness.T, self._geometric, guess=factor)
            modes[i], works[i] = self._inverse_iteration(cholesky)

        # In a long wave the assembled stiffness is a small difference of large terms. Rayleigh's quotient
        # from the strains themselves does not lose those digits.
        nodal = modes.reshape(len(waves), -1, NODE_DOFS)
        terms = self._strains @ _by_strip(nodal).transpose(1, 2, 0)
        energies = (np.einsum("psrl,lp->srl", terms, powers[:, :3]) ** 2).sum(axis=(0, 1))
        return Buckling(energies / (waves**2 * works), nodal[..., :2])

    def _inverse_iteration(self, cholesky: Array) -> tuple[Array, float]:
        """The mode of a nearly singular factorised stiffness, and the work of the stresses on it."""
        forces = self._first_shape
        for _ in range(INVERSE_ITERATIONS):
            mode, _ = lapack.dpbtrs(cholesky, forces, lower=1)
            mode /= blas.dnrm2(mode)
            forces = blas.dsbmv(STRIP_DOFS - 1, 1.0, self._geometric, mode, lower=1)
        return mode, blas.ddot(mode, forces)


def bending_model(nodes: Array, thickness: float, *, modulus: float, hogging: bool) -> StripModel:
    """A section under 1 Nmm about the horizontal axis, so that its load factors are moments in Nmm.

    Sagging compresses the top. The stress is M y / I, also in a section without symmetry.
    """
    section = section_properties(nodes, thickness)
    sagging = (np.asarray(nodes, dtype=float)[:, 1] - section.centroid) / section.inertia
    return StripModel(nodes, thickness, modulus=modulus, stresses=-sagging if hogging else sagging)


def _last_stable_factor(stiffness: Array, geometric: Array, *, guess: float) -> tuple[float, Array]:
    """A load factor just below the lowest positive one, and the Cholesky factor of K - factor G there.

    K - factor G is positive definite exactly up to that load, so bisection on whether it can be
    factorised cannot skip a mode, and the modes of the reversed load play no part.
    """
    stable, unstable, trial = 0.0, np.inf, guess
    for _ in range(200):
        cholesky, failed = lapack.dpbtrf(stiffness - trial * geometric, lower=1, overwrite_ab=1)
        if failed:
            unstable = trial
        else:
            stable, stable_cholesky = trial, cholesky
        if stable > (1 - BRACKET) * unstable:
            return stable, stable_cholesky
        trial = min(1.5 * trial, (stable + unstable) / 2)
    raise LinAlgError(
        Message(
            "the strips have no positive buckling load: none is compressed, or one has no width",
            "as faixas não têm carga de flambagem positiva: nenhuma está comprimida, ou uma delas não tem "
            "largura",
        )
    )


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
