"""The checks of a U form under fresh concrete, alone or sharing the load with its truss."""

from copy import copy
from dataclasses import replace

import numpy as np

from spantables.codes import nbr8800, nbr14762
from spantables.codes.clause import Clause
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs.bearing import support_width
from spantables.slabs.checks import Check, worst
from spantables.slabs.formwork import Formwork, Pour
from spantables.slabs.given import Given
from spantables.slabs.ribbed.lattice import Lattice
from spantables.slabs.spans import Spans
from spantables.slabs.trussed.form_section import Critical, FormSection

_E = nbr8800.STEEL_MODULUS
_FLATTEST_WALL = np.radians(44.9)  # NBR 14762, Annex D: 45°
_BENDING = Clause("NBR 14762, Annex C and 9.8.4")
_CRIPPLING = Clause("NBR 14762, Annex D")
_INTERACTION = Clause("AISI S100, H3", confirmed=False)
_WELDS = Clause("Gaspar (1997)", confirmed=False)
_STRUT = Clause("NBR 8800, 5.3; Favarato and others", confirmed=False)


class UFormwork(Formwork):
    """The U is unbraced between supports and props. Its two walls are the webs of a hat section."""

    LIMIT_STATES = (*Formwork.LIMIT_STATES, "truss_buckling")
    deflection_clause = Clause("NBR 8800, Q.2; NBR 14762, Annex C", confirmed=False)

    def __init__(
        self, given: Given, spans: Spans, section: FormSection, lattice: Lattice, **loads: Array
    ) -> None:
        super().__init__(given, spans, **loads)
        self.section, self.lattice = section, lattice
        self.f_y = named(given.raw.get("fy_mpa", section.form.fy_mpa), "f_y", "MPa")
        self.t = named(section.thickness, "t", "mm")
        self.radius = named(section.radius, "r", "mm")
        self.sin_theta = named(np.sin(section.wall.slope), "sinθ")
        # Each bend takes (t + r)(1 - cos θ) of the height.
        bends = 2 * (self.t + self.radius) * np.round(1 - np.cos(section.wall.slope), 12)
        self.wall = named(
            np.maximum((named(section.height, "h_u", "mm") - bends) / self.sin_theta, self.t),
            "h_w",
            "mm",
        )
        self.shared: Array = False  # where the truss takes its part

    @property
    def outside_scope(self) -> Array:
        """Of the rules for crippling, which are for flat walls that are steep and tightly bent."""
        section = self.section
        wide_bends = section.radius > nbr14762.HAT_WIDEST_BEND * section.thickness
        return wide_bends | (section.wall.slope < _FLATTEST_WALL) | (section.wall.stray > section.thickness)

    def can_check(self, arrangement: Array) -> Array:
        return self.section.is_drawn | (arrangement == beams.SINGLE)

    def jumps(self, arrangement: Array) -> list[Array]:
        """A table's moments rise and fall, and the centreline takes over just before its first length."""
        lengths = self.section.table_lengths()
        return [*(length - 1e-3 for length in lengths[:1]), *lengths]

    def ponding_threshold(self, pour: Pour) -> Array:
        return nbr8800.ponding_threshold(L=pour.nominal_span)

    def _critical(self, pour: Pour, sign: str) -> Critical:
        # A cantilever's moment runs on over its back span.
        length = plain(pour.L) * np.where(pour.arrangement == beams.CANTILEVER, beams.BACK_SPAN, 1.0)
        return pour.remembered(
            ("critical", sign), lambda: self.section.critical(length, hogging=sign == "hogging")
        )

    def _signs(self, pour: Pour) -> list[tuple[str, Array]]:
        """Each sign of bending that occurs, and where."""
        signs = [("sagging", pour.arrangement != beams.CANTILEVER), ("hogging", pour.is_continuous)]
        return pour.remembered("signs", lambda: [(sign, where) for sign, where in signs if np.any(where)])

    def _truss_stiffness(self, pour: Pour) -> Array:
        return np.where(self.shared, self.lattice.stiffness(pour.L), 0.0) if np.any(self.shared) else 0.0

    def _own_stiffness(self, pour: Pour) -> Array:
        """Under the whole service moment, even where the truss takes a part, which is safe for the sag."""
        ratio: Array = np.inf
        for sign, occurs in self._signs(pour):
            M_n = named(pour.service(sign) * pour.L**2, f"M_n,{sign[:3]}", "Nmm")
            found = nbr14762.effective_inertia_ratio(M_n=M_n, **self._critical(pour, sign)._asdict())
            found = named(found, f"k_ef,{sign[:3]}")
            ratio = np.minimum(ratio, np.where(occurs, found, np.inf))
        return _E * named(ratio * self.section.inertia, "I_ef", "mm⁴")

    def stiffness(self, pour: Pour) -> Array:
        return self._own_stiffness(pour) + self._truss_stiffness(pour)

    @cached_property
    def shear(self) -> Array:
        one_wall = nbr14762.web_shear_strength(h=self.wall, t=self.t, f_y=self.f_y, E=_E)
        return named(2 * one_wall * self.sin_theta / self.given["gamma_a"], "V_Rd", "N")

    @cached_property
    def bearing_is_cut(self) -> bool:
        """Whether a support is narrower than the bearing, which a prop still gives."""
        return bool(np.any(support_width(self.given) < self.given.raw["bearing_mm"]))

    @property
    def props_differ(self) -> bool:
        return super().props_differ or self.bearing_is_cut

    def crippling(self, case: nbr14762.CripplingCase, on_a_prop: Array = False) -> Array:
        bearing = self.given["bearing_mm"]
        if self.bearing_is_cut:
            widest = np.where(on_a_prop, np.inf, support_width(self.given))
            bearing = named(np.minimum(plain(bearing), widest), "c_b", "mm")
        return 2 * nbr14762.crippling_resistance(
            case, t=self.t, f_y=self.f_y, sin_theta=self.sin_theta, r_i=self.radius, c=bearing, h=self.wall
        )

    def moment(self, pour: Pour, sign: str) -> Array:
        M_y = named(self.section.modulus * self.f_y, "M_y", "Nmm")
        strength = nbr14762.direct_strength(M_y=M_y, **self._critical(pour, sign)._asdict())
        return named(strength / self.given["gamma_a"], f"M_Rd,{sign[:3]}", "Nmm")

    def strength_checks(self, pour: Pour) -> list[Check]:
        """The largest moment is taken with the largest shear and the largest reaction, which is safe."""
        counted = self.given["ponding_in_strength"] == "yes"
        pour = replace(pour, ponded=np.where(counted, pour.ponded, 0.0) if np.any(counted) else 0.0)
        share: Array = 1.0
        if np.any(self.shared):
            # The form is at its stiffest, and so takes the most, while it is whole.
            whole = _E * self.section.inertia
            share = named(whole / (whole + self._truss_stiffness(pour)), "k_form")
        shear = share * pour.design("shear") / self.shear
        end = named(self.crippling(nbr14762.HAT_END), "R_Rd,end", "N")
        checks = [
            Check("form_crippling", "form_end_reaction", pour.design("end_reaction"), end, "N", _CRIPPLING)
        ]
        for sign, occurs in self._signs(pour):
            bending = share * pour.design(sign) / self.moment(pour, sign)
            ratio = nbr14762.bending_with_shear(bending=bending, shear=shear)
            checks.append(Check("form_bending_shear", f"form_{sign}", ratio, 1.0, "", _BENDING, occurs))
            if sign == "hogging":
                checks += self._over_a_prop(pour, bending, occurs)
        return checks + self._truss_checks(pour) if np.any(self.shared) else checks

    def _over_a_prop(self, pour: Pour, bending: Array, occurs: Array) -> list[Check]:
        R_Sd, on_a_prop = pour.design("inner_reaction"), pour.arrangement >= beams.ONE_PROP
        R_Rd = named(self.crippling(nbr14762.HAT_INNER, on_a_prop), "R_Rd,inner", "N")
        both = nbr14762.bending_with_crippling(
            bending=bending, crippling=R_Sd / R_Rd, gamma=self.given["gamma_a"]
        )
        return [
            Check("form_crippling", "form_inner_reaction", R_Sd, R_Rd, "N", _CRIPPLING, occurs),
            Check("form_crippling", "form_interaction", both, 1.0, "", _INTERACTION, occurs),
        ]

    def _truss_checks(self, pour: Pour) -> list[Check]:
        lattice = self.lattice
        share = named(self._truss_stiffness(pour) / self.stiffness(pour), "k_truss")

        def strut(label: str, force: Array, diameter: Array, length: Array, occurs: Array) -> Check:
            N_Sd = named(share * force, "N_Sd", "N")
            N_Rd = named(lattice.strut(diameter, length) / self.given["gamma_a"], "N_Rd", "N")
            return Check("truss_buckling", label, N_Sd, N_Rd, "N", _STRUT, self.shared & occurs)

        shear = pour.design("shear")
        in_diagonal, (at_node, weld) = lattice.force_in_a_diagonal(shear), lattice.weld(share * shear)
        return [
            strut("top_wire", pour.design("sagging") / lattice.lever, lattice.top, lattice.pitch, True),
            strut("diagonals", in_diagonal, lattice.diagonal, lattice.diagonal_length, True),
            Check("truss_buckling", "welds", at_node, weld, "N", _WELDS, self.shared),
            strut(
                "bottom_wires",
                pour.design("hogging") / (2 * lattice.lever),
                lattice.bottom,
                lattice.pitch,
                pour.is_continuous,
            ),
        ]

    def _sharing(self, where: Array) -> "UFormwork":
        variant = copy(self)
        variant.shared = where
        return variant

    def _best(self, L: Array, arrangement: Array) -> "UFormwork":
        """With the option on, the better of the two ways: if the truss buckles, the form is still there."""
        allowed = self.given["truss_shares_load"] == "yes"
        if not np.any(allowed):
            return self
        both, alone = (
            worst(Formwork.checks(self._sharing(on), plain(L), arrangement)) for on in (True, False)
        )
        return self._sharing(allowed & (both < alone))

    def as_built(self, L: Array, arrangement: Array) -> Pour:
        return self._best(L, arrangement).poured(L, arrangement)

    def checks(self, L: Array, arrangement: Array) -> list[Check]:
        return Formwork.checks(self._best(L, arrangement), L, arrangement)
