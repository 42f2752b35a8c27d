"""Shear bond as a limit state of random variables. Its demand and its resistance are those of the tables."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from copy import copy
from typing import Any

import numpy as np

from spantables.codes.en1994_1_1_annex_b import FRICTION
from spantables.inputs import keys_with
from spantables.lab.models import AS_BUILT, Values
from spantables.mechanics.arrays import Array
from spantables.probability.cells import Cells, with_tests, without_fitted_factors
from spantables.probability.evidence import Evidence, with_depth_doubled
from spantables.probability.form import Margin
from spantables.probability.laws import Law, multiple, standard_normal, student
from spantables.slabs.deck import partial
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.deck.unfactored import resistance_over_demand
from spantables.slabs.loads import Combination
from spantables.study.model import Study
from spantables.study.reliability import Variable

PROPERTIES = {
    name: Variable.model_construct(law="lognormal" if name == "f_y" else "normal", bias=bias, cov=cov)
    for name, (bias, cov) in AS_BUILT.items()
}
_NOTHING = 1e-12


class Resistance(ABC):
    """The random side of one table's resistance. The first of its `laws` is that of the bond itself."""

    laws: Mapping[str, Law]

    def __init__(self, study: Study, method: str, values: Values) -> None:
        self.study, self.method = study, method
        self.changes: dict[str, Any] = dict.fromkeys(study.inputs.keys() & keys_with("divides_strength"), 1.0)
        self.changes |= {"method": method, **values}

    @abstractmethod
    def model_error(self, cells: Cells) -> Margin:
        """The logarithm of the true resistance over the method's."""

    def nominal(self, cells: Cells, values: Values | None = None) -> Array:
        """The resistance over the demand, with no factor and no scatter."""
        slab = cells.slab(self.study, {**self.changes, **(values or {})})
        ratio = self._ratio(slab, cells, {"permanent": 1.0, "variable": 1.0})
        return cells.of_each(ratio)

    def margin(self, cells: Cells) -> Margin:
        slab, model_error = cells.slab(self.study, self.changes), self.model_error(cells)

        def margin(x: Mapping[str, Array]) -> Array:
            return model_error(x) + np.log(
                np.maximum(self._ratio(slab, cells, x), _NOTHING) / x["load_model"]
            )

        return margin

    def _ratio(self, slab: DeckSlab, cells: Cells, x: Mapping[str, Array]) -> Array:
        return resistance_over_demand(_as_built(slab, x), self.method, cells.q)


def _as_built(slab: DeckSlab, x: Mapping[str, Array]) -> DeckSlab:
    """No rule of detailing is asked again, and the weight varies through the permanent load alone."""
    loads = Combination("w", x["permanent"], x["variable"], slab.ultimate.redistributed)
    changed: dict[str, Any] = {"ultimate": loads, "spans": slab.spans}
    if "depth" in x:
        changed |= {"h": slab.h * x["depth"], "topping": slab.topping + slab.h * (x["depth"] - 1)}
    if "f_y" in x:
        changed |= {"f_yd": slab.f_yd * x["f_y"], "block_stress": slab.block_stress * x["f_c"]}
    twin = slab.variant(**changed)
    twin.effects = copy(slab.effects)
    # The beam is the same in every sample, so it is solved once.
    twin.effects.elastic, twin.effects.redistributed = slab.effects.elastic, slab.effects.redistributed
    twin.effects.member = twin.spreading
    return twin


class Stated(Resistance):
    """The study's own law, on the sheet's own values."""

    def __init__(self, study: Study, method: str, law: Variable) -> None:
        super().__init__(without_fitted_factors(study), method, {})
        self.laws = {"bond": multiple(law)}

    def model_error(self, cells: Cells) -> Margin:
        return lambda x: np.log(x["bond"])


class FromTests(Resistance):
    """The method with the tests' mean values, whichever values the table was made with."""

    def __init__(self, study: Study, evidence: Evidence) -> None:
        friction = {"friction": FRICTION} if evidence.method == "psc-friction" else {}
        super().__init__(with_tests(study, evidence.series), evidence.method, {**evidence.values, **friction})
        self.evidence = evidence
        varied = PROPERTIES if evidence.method in partial.SPANS else ["depth"]
        self.t = student(evidence.fit.freedom)
        self.laws = {"untested": standard_normal} | {name: multiple(PROPERTIES[name]) for name in varied}

    def terms(self, cells: Cells) -> Array:
        slab = cells.slab(self.study, self.changes)
        sizes = map(cells.of_each, (slab.d_p, partial.shear_span(slab)))
        return self.evidence.terms(lambda values: self.nominal(cells, values), *sizes)

    def spread(self, cells: Cells) -> Array:
        """What multiplies `t`: the tests' scatter and the error of their fit share one unknown deviation."""
        fit = self.evidence.fit
        return np.sqrt(fit.scatter**2 + fit.at(self.terms(cells)).of_the_sample)

    def model_error(self, cells: Cells) -> Margin:
        """Without its part in `t`. A slab that is built thinner also lies further from thicker tests."""
        slab, terms, fit = cells.slab(self.study, self.changes), self.terms(cells), self.evidence.fit
        thinner, own, deeper = (fit.at(with_depth_doubled(terms, times)) for times in (-1, 0, 1))
        slope, curvature = (deeper.untested - thinner.untested) / 2, (deeper.untested + thinner.untested) / 2
        curvature -= own.untested

        def error(x: Mapping[str, Array]) -> Array:
            doublings = slab.h / slab.d_p * np.log2(x["depth"])
            variance = own.untested + doublings * (slope + doublings * curvature)
            return own.shift + doublings * (deeper.shift - own.shift) + np.sqrt(variance) * x["untested"]

        return error
