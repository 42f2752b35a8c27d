"""The checks of a bare deck under fresh concrete."""

from collections.abc import Iterator

import numpy as np

from spantables.codes.clause import Clause
from spantables.mechanics.arrays import STRIP, Array, once
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.formwork import Formwork, Pour

# By arrangement: the most of the concrete's effect on an inner support that one side alone can give.
_ONE_SIDE = np.array([0.0, 0.5, 0.58, 1.0, 0.58, 0.5, 0.58, 0.58])


class DeckFormwork(Formwork):
    def __init__(
        self, sheet: BareSheet, *, h: Array, own_weight: Array, concrete_depth: Array, unit_weight: Array
    ) -> None:
        self.sheet, self.standard, self.h = sheet, sheet.standard, h
        fresh = unit_weight + self.standard.fresh_concrete_extra
        super().__init__(
            sheet.given, width=STRIP, own_weight=own_weight, concrete_depth=concrete_depth, unit_weight=fresh
        )
        self.cured_share = unit_weight / fresh if self.standard.fresh_concrete_extra else 1.0
        self.working_area = self.standard.working_area(self.given, concrete=self.concrete)

    @property
    def deflection_clause(self) -> Clause:
        return self.standard.clauses["form_deflection"]

    @once
    def _inertias(self) -> tuple[Array, Array]:
        """In sagging alone, and the less of the two signs."""
        sagging = self.sheet.inertia(hogging=False)
        return sagging, np.minimum(sagging, self.sheet.inertia(hogging=True))

    @once
    def _inner_reactions(self) -> tuple[Array, Array]:
        return self.sheet.inner_reaction(), self.sheet.inner_reaction(one_sided=True)

    def stiffness(self, pour: Pour) -> Array:
        single, continuous = self._inertias
        inertia = np.where(pour.is_continuous, continuous, single) if np.any(single != continuous) else single
        return named(self.standard.E, "E_a", "MPa") * named(inertia, "I_a", "mm⁴")

    def ponding_threshold(self, pour: Pour) -> Array:
        return self.standard.ponding_threshold(L=pour.nominal_span, h=self.h)

    def can_check(self, arrangement: Array) -> Array:
        return np.isfinite(plain(self.sheet.sagging) + self._inertias[0])

    def jumps(self, arrangement: Array) -> list[Array]:
        """Where ponding starts, if that relaxes the limit. Only a threshold of fixed size does."""
        if not self.relaxes_with_ponding:
            return []
        unit = Pour(self, 1.0, arrangement)
        return [plain((self.ponding_threshold(unit) / self.sag(unit)) ** 0.25)]

    def strength_checks(self, pour: Pour) -> list[Check]:
        """The largest moment is taken with the largest shear and the largest reaction, which is safe."""
        sheet, clauses = self.sheet, self.standard.clauses
        shear = pour.design("shear") / sheet.shear

        def with_shear(label: str, bending: Array, active: Array) -> Check:
            ratio = self.standard.bending_with_shear(bending=bending, shear=shear)
            return Check("form_bending_shear", label, ratio, 1.0, "", clauses["form_bending"], active)

        R_Sd = pour.design("end_reaction")
        checks = [
            with_shear("form_sagging", pour.design("sagging") / sheet.sagging, True),
            Check(
                "form_crippling",
                "form_end_reaction",
                R_Sd,
                sheet.end_reaction,
                "N",
                clauses["form_crippling"],
            ),
        ]
        if not np.any(continuous := pour.is_continuous):
            return checks
        hogging, (balanced, one_sided) = pour.design("hogging") / sheet.hogging, self._inner_reactions
        checks.append(with_shear("form_hogging", hogging, continuous))
        checks += self._inner_support("", pour.design("inner_reaction"), balanced, hogging, continuous)
        if np.any(weaker := one_sided < balanced):
            # The longer of unequal spans gives more: the other's part falls no faster than its cube.
            ratio = self.given["adjacent_span_ratio"]
            poured = 1 - (1 - _ONE_SIDE[pour.arrangement]) * np.minimum(ratio, 1 / ratio) ** 3
            R_Sd = pour.design("inner_reaction", poured=poured, worst_order=True)
            M_Sd = pour.design("hogging", poured=poured)
            checks += self._inner_support(
                "_one_side", R_Sd, one_sided, M_Sd / sheet.hogging, continuous & weaker
            )
        return checks

    def _inner_support(
        self, case: str, R_Sd: Array, R_Rd: Array, hogging: Array, active: Array
    ) -> Iterator[Check]:
        clauses = self.standard.clauses
        yield Check(
            "form_crippling", f"form_inner_reaction{case}", R_Sd, R_Rd, "N", clauses["form_crippling"], active
        )
        both = self.standard.bending_with_crippling(bending=hogging, crippling=R_Sd / R_Rd)
        if both is not None:
            yield Check(
                "form_crippling",
                f"form_interaction{case}",
                both,
                1.0,
                "",
                clauses["form_interaction"],
                active,
            )
