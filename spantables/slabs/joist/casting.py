"""The bare truss of a joist under the fresh slab. The concrete base adds nothing to it."""

from copy import copy

import numpy as np

from spantables.codes import nbr8800
from spantables.codes.clause import Clause
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import named
from spantables.slabs.checks import Check
from spantables.slabs.formwork import Formwork, Pour
from spantables.slabs.given import Given
from spantables.slabs.ribbed.lattice import Lattice
from spantables.slabs.spans import Spans

_METHOD = Clause("Gaspar (1997)", confirmed=False)
_STRUT = Clause("Gaspar (1997); NBR 8800, 5.3", confirmed=False)


class BareTruss(Formwork):
    """A joist runs over its props. Its sag and its moment are safely those of a simple span between them.

    Its shear is that of the continuous beam, which is higher. A cantilever is always propped.
    """

    LIMIT_STATES = ("truss_top_wire", "truss_diagonals", "truss_welds", "form_deflection")
    deflection_clause = _METHOD
    layouts = beams.Layouts()  # it ends at each support, so its props are evenly spaced
    _over: Array = beams.SINGLE  # the arrangement that its props make

    def __init__(self, given: Given, spans: Spans, lattice: Lattice, **loads: Array) -> None:
        super().__init__(given, spans, **loads)
        self.lattice = lattice

    @cached_property
    def span_allowance(self) -> Array:
        """A joist bears from the face of its support."""
        return np.where(self.spans.is_clear, 0.0, -self.spans.support_width)

    def is_over_beams(self, arrangement: Array) -> Array:
        return arrangement == beams.SINGLE

    def can_check(self, arrangement: Array) -> Array:
        return arrangement != beams.CANTILEVER

    def stiffness(self, pour: Pour) -> Array:
        return self.lattice.chord_stiffness

    def ponding_threshold(self, pour: Pour) -> Array:
        return nbr8800.ponding_threshold(L=pour.nominal_span)

    def strut(self, diameter: Array, between_nodes: Array) -> Array:
        """A wire's design resistance in compression, N."""
        length = named(named(self.given["buckling_length_factor"], "K") * between_nodes, "l_fl", "mm")
        return named(self.lattice.strut(diameter, length) / self.given["gamma_a"], "N_Rd", "N")

    def _shear(self, simple: Pour) -> Array:
        continuous = Pour(self, simple.L, self._over, simple.ponded).design("shear")
        if not np.any(self.point_load > 0):
            return continuous
        with_line_load = simple.design("shear")
        return np.where(with_line_load > continuous, with_line_load, continuous)

    def strength_checks(self, pour: Pour) -> list[Check]:
        lattice, shear = self.lattice, self._shear(pour)
        in_top = named(pour.design("sagging") / lattice.lever, "N_Sd", "N")
        in_diagonal = named(lattice.force_in_a_diagonal(shear), "N_Sd", "N")
        at_node, weld = lattice.weld(shear)
        top, diagonal = (
            self.strut(lattice.top, lattice.pitch),
            self.strut(lattice.diagonal, lattice.diagonal_length),
        )
        return [
            Check("truss_top_wire", "top_wire", in_top, top, "N", _STRUT),
            Check("truss_diagonals", "diagonals", in_diagonal, diagonal, "N", _STRUT),
            Check("truss_welds", "welds", at_node, weld, "N", _METHOD),
        ]

    def checks(self, L: Array, arrangement: Array) -> list[Check]:
        span = np.where(self.can_check(arrangement), L, np.inf)
        truss = copy(self)
        truss._over = arrangement
        return Formwork.checks(truss, span, np.full_like(arrangement, beams.SINGLE))
