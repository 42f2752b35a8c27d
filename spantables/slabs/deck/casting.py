"""The checks of a bare deck under fresh concrete."""

from collections.abc import Iterator
from copy import copy

import numpy as np

from spantables.codes.clause import Clause
from spantables.mechanics import beams
from spantables.mechanics.arrays import STRIP, Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import FULL, Check, worst
from spantables.slabs.deck.casting_supports import InnerSupports, Support
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.deck.standard import DeckStandard
from spantables.slabs.formwork import Formwork, LoadFactors, Pour
from spantables.slabs.spans import Spans

# By arrangement: the most of the concrete's effect on an inner support that one side alone can give.
_ONE_SIDE = np.array([0.0, 0.5, 0.58, 1.0, 0.58, 0.5, 0.58, 0.58])
_BY_TESTS = Clause("The maker's tests over a support")


class DeckFormwork(Formwork):
    def __init__(
        self,
        sheet: BareSheet,
        standard: DeckStandard,
        spans: Spans,
        *,
        h: Array,
        own_weight: Array,
        concrete_depth: Array,
        unit_weight: Array,
    ) -> None:
        self.sheet, self.standard, self.h, given = sheet, standard, h, sheet.given
        fresh = unit_weight
        if standard.fresh_concrete_extra:
            fresh = unit_weight + named(standard.fresh_concrete_extra, "γ_wet", "N/mm²/mm")
        super().__init__(
            given, spans, width=STRIP, own_weight=own_weight, concrete_depth=concrete_depth, unit_weight=fresh
        )
        self.cured_share = unit_weight / fresh if standard.fresh_concrete_extra else 1.0
        self.working_area = standard.working_area(given, concrete=fresh * concrete_depth) * STRIP
        self.bare_load = standard.bare_load(given) * STRIP
        self._ponding_allowance = standard.ponding_allowance(given, unit_weight=unit_weight) * STRIP
        self.supports = InnerSupports(sheet)
        self.redistribution = self.supports.redistribution
        self.prop_redistribution = self.supports.prop_redistribution

    @property
    def deflection_clause(self) -> Clause:
        return self.standard.clauses["form_deflection"]

    @cached_property
    def factors(self) -> LoadFactors:
        return self.standard.casting_factors(self.given)

    def coefficients(self, effect: str, arrangement: Array) -> beams.Coefficients:
        elastic = super().coefficients(effect, arrangement)
        tabulated = self.standard.casting_coefficients(effect, arrangement, elastic)
        if tabulated is elastic:
            return elastic
        regular = self.layouts.is_regular(arrangement)
        return beams.Coefficients(
            *(np.where(regular, *pair) for pair in zip(tabulated, elastic, strict=True))
        )

    @cached_property
    def span_allowance(self) -> Array:
        if not np.any(width := self.spans.support_width):
            return 0.0
        rule = self.given["form_span"]
        past_the_faces = np.where(rule == "clear", 0.0, np.minimum(self.sheet.section.height, width))
        measured = np.where(self.spans.is_clear, 0.0, width)
        return np.where(rule == "centres", width, past_the_faces) - measured

    @property
    def props_differ(self) -> bool:
        return super().props_differ or self.supports.props_differ

    @cached_property
    def _inertias(self) -> tuple[Array, Array]:
        """Of a single span, and of a sheet that also hogs."""
        sagging, hogging = (self.sheet.inertia(hogging=sign) for sign in (False, True))
        rule = self.given["continuous_inertia"]
        either = np.where(rule == "greater", np.maximum(sagging, hogging), np.minimum(sagging, hogging))
        return sagging, np.where(rule == "mean", (sagging + hogging) / 2, either)

    def stiffness(self, pour: Pour) -> Array:
        single, continuous = self._inertias
        inertia = single
        if np.any(single != continuous):
            overhanging = np.minimum(continuous, self.sheet.inertia(hogging=True))
            inertia = np.where(pour.is_continuous, continuous, single)
            inertia = np.where(pour.arrangement == beams.CANTILEVER, overhanging, inertia)
        return named(self.standard.E, "E_a", "MPa") * named(inertia, "I_a", "mm⁴")

    def ponding_threshold(self, pour: Pour) -> Array:
        return self.standard.ponding_threshold(L=pour.nominal_span, h=self.h)

    def ponding(self, level: Pour, sag: Array) -> Array:
        return super().ponding(level, sag) + self._ponding_allowance

    def can_check(self, arrangement: Array) -> Array:
        return np.isfinite(plain(self.sheet.sagging) + self._inertias[0])

    def jumps(self, arrangement: Array) -> list[Array]:
        """Where ponding starts, if that relaxes the limit. Only a threshold of fixed size does."""
        if not self.relaxes_with_ponding:
            return []
        form, L = self, np.nan
        for _ in range(4):  # the ratio of the spans may depend a little on their length
            unit = Pour(form, 1.0, arrangement)
            L = plain((self.ponding_threshold(unit) / self.sag(unit)) ** 0.25)
            if (form := self.laid_on(L, arrangement)) is self:
                break
        return [L]

    def notes(self, pour: Pour) -> dict[str, Array]:
        """Crippling that is not checked is marked where even the longest bearing would not be enough."""
        sheet = self.sheet
        if sheet.at_best or not np.any(sheet.crippling_lacks_data):
            return {}
        best = copy(self)
        best.sheet = BareSheet(sheet.given, sheet.rules, sheet.section, at_best=True)
        best.supports = InnerSupports(best.sheet)
        crippling = (check for check in best.strength_checks(pour) if check.limit_state == "form_crippling")
        return {"casting_fails_at_best": sheet.crippling_lacks_data & (worst(crippling) > FULL)}

    def strength_checks(self, pour: Pour) -> list[Check]:
        """The largest moment is taken with the largest shear and the largest reaction, which is safe."""
        sheet, clauses = self.sheet, self.sheet.clauses
        V_Sd, sagging = pour.design("shear"), pour.design("sagging")
        shear = V_Sd / sheet.casting_shear

        def with_shear(label: str, bending: Array, active: Array) -> Check:
            ratio = sheet.bending_with_shear(bending=bending, shear=shear)
            return Check("form_bending_shear", label, ratio, 1.0, "", clauses["form_bending"], active)

        if self.standard.shear_with_sagging:
            checks = [with_shear("form_sagging", sagging / sheet.sagging, True)]
        else:
            checks = [
                Check(
                    "form_bending_shear", "form_moment", sagging, sheet.sagging, "Nmm", clauses["form_moment"]
                ),
                Check(
                    "form_bending_shear", "form_shear", V_Sd, sheet.casting_shear, "N", clauses["form_shear"]
                ),
            ]
        R_Sd, R_Rd = pour.design("end_reaction"), sheet.end_reaction
        checks.append(
            Check("form_crippling", "form_end_reaction", R_Sd, R_Rd, "N", clauses["form_crippling"])
        )
        if not np.any(continuous := pour.is_continuous):
            return checks

        support, M_Sd = self.supports.of(pour.arrangement), pour.design("hogging")
        checks.append(with_shear("form_hogging", M_Sd / sheet.hogging, continuous))
        R_Sd = pour.design("inner_reaction")
        checks += self._inner_support("", support, M_Sd, R_Sd, support.balanced, continuous)
        if np.any(weaker := support.one_sided < support.balanced):
            # The longer of unequal spans gives more: the other's part falls no faster than its cube.
            ratio = pour.formwork.layouts.ratio
            poured = 1 - (1 - _ONE_SIDE[pour.arrangement]) * np.minimum(ratio, 1 / ratio) ** 3
            R_Sd = pour.design("inner_reaction", poured=poured, worst_order=True)
            M_Sd = pour.design("hogging", poured=poured)
            checks += self._inner_support(
                "_one_side", support, M_Sd, R_Sd, support.one_sided, continuous & weaker
            )
        return checks

    def _inner_support(
        self, case: str, support: Support, M_Sd: Array, R_Sd: Array, R_Rd: Array, active: Array
    ) -> Iterator[Check]:
        sheet, tested = self.sheet, support.tests_hold
        clause = sheet.clauses["form_crippling"]
        yield Check("form_crippling", f"form_inner_reaction{case}", R_Sd, R_Rd, "N", clause, active)
        if np.any(tested) and not case:
            both = M_Sd / support.M_0 + R_Sd / support.R_0
            yield Check("form_crippling", "form_interaction", both, 1.0, "", _BY_TESTS, active & tested)
        by_rule = sheet.bending_with_crippling(bending=M_Sd / sheet.hogging, crippling=R_Sd / R_Rd)
        if by_rule is not None and not np.all(tested):
            clause = sheet.clauses["form_interaction"]
            yield Check(
                "form_crippling", f"form_interaction{case}", by_rule, 1.0, "", clause, active & ~tested
            )
