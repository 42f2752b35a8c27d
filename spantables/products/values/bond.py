"""A sheet's shear-bond values, and the tests behind them."""

from collections.abc import Container
from typing import Annotated

from pydantic import AfterValidator, StrictBool

from spantables.messages import Key, Message
from spantables.products import ranges
from spantables.products.model import Model
from spantables.products.values import only_together
from spantables.values.quantities import FROM_CM_OR_M, STRESS, Quantity

# Each term of an m-k pair has a key for each published form; `products.mk_pair` has the equations.
M_KEYS, K_KEYS = ("m_mpa", "m_kn_m"), ("k_mpa", "k_root_fcu", "k_root_fck")
SLOPE_WITHOUT_AREA = Quantity(
    "kN/m",
    5,
    2000,
    advice=Message(
        "give m in kN/m, or N/mm, for V = b d (m / Ls + k)",
        "informe m em kN/m, ou N/mm, para V = b d (m / Ls + k)",
    ),
)
ROOT_FACTOR = Quantity(
    "",
    -0.25,
    0.25,
    advice=Message(
        "give k for strengths in MPa: multiply a k for psi by 0.0830",
        "informe k para resistências em MPa: multiplique por 0.0830 um k dado para psi",
    ),
)
# A sheet has data for a method if it has any of these.
METHOD_KEYS = {
    "m-k": M_KEYS,
    "psc": ("tau_mpa",),
    "psc-friction": ("tau_friction_mpa",),
    "slenderness": ("slenderness_slope_mpa",),
    "prequalified": ("embossment_factor",),
}
VALUES_OF_METHOD = METHOD_KEYS | {
    "m-k": (*M_KEYS, *K_KEYS),
    "slenderness": ("slenderness_slope_mpa", "slenderness_intercept_mpa"),
}


def one_form(given: Container[str]) -> list[Message]:
    """The faults of a sheet or a grid that gives a term of the pair twice."""
    twice = ([key for key in keys if key in given] for keys in (M_KEYS, K_KEYS))
    return [
        Message(
            "{first} and {second} are two forms of one value; keep one",
            "{first} e {second} são duas formas do mesmo valor; mantenha só uma",
            first=Key(keys[0]),
            second=Key(keys[1]),
        )
        for keys in twice
        if keys[1:]
    ]


def ordered(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError(
            Message(
                "must be [minimum, maximum]; swap the two", "deve ser [mínimo, máximo]; troque os dois"
            ).on_page(
                "give the minimum first, and then the maximum", "informe primeiro o mínimo e depois o máximo"
            )
        )
    return pair


_Size = Annotated[float, Quantity("mm", 50, 6000, FROM_CM_OR_M)]
_Depth = Annotated[float, Quantity("mm", 50, 1000, FROM_CM_OR_M)]
_Ratio = Annotated[float, Quantity("", 0.005, 3)]
Depths = Annotated[tuple[_Depth, _Depth], AfterValidator(ordered)]
ShearSpans = Annotated[tuple[_Size, _Size], AfterValidator(ordered)]


class Tested(Model):
    """The range of the bending tests behind a sheet's bond values. Strengths are the tests' means."""

    depth_mm: Depths | None = None
    shear_span_mm: ShearSpans | None = None
    compactness: Annotated[tuple[_Ratio, _Ratio], AfterValidator(ordered)] | None = None  # d / L_s
    fc_mpa: Annotated[float, Quantity("MPa", 5, 120, STRESS)] | None = None
    fy_mpa: Annotated[float, ranges.YIELD_STRENGTH] | None = None
    density_kg_m3: Annotated[float, ranges.DENSITY] | None = None  # if the concrete was lightweight


class BondValues(Model):
    m_mpa: Annotated[float, ranges.SLOPE_M] | None = None
    k_mpa: Annotated[float, ranges.INTERCEPT_K] | None = None
    m_kn_m: Annotated[float, SLOPE_WITHOUT_AREA] | None = None
    k_root_fcu: Annotated[float, ROOT_FACTOR] | None = None
    k_root_fck: Annotated[float, ROOT_FACTOR] | None = None
    mk_gamma_sl: Annotated[float, ranges.PARTIAL_FACTOR] | None = None
    mk_back_fitted: StrictBool = False
    mk_mean_line: StrictBool = False  # the tests' regression, not their 5 % fractile
    tau_mpa: Annotated[float, ranges.BOND_STRESS] | None = None
    tau_friction_mpa: Annotated[float, ranges.BOND_STRESS] | None = None
    # The characteristic bond stress, friction left in, is intercept + slope · d / L_s.
    slenderness_slope_mpa: Annotated[float, ranges.BOND_LINE] | None = None
    slenderness_intercept_mpa: Annotated[float, ranges.BOND_LINE] | None = None
    tested: Tested | None = None

    def has_method(self, method: str) -> bool:
        return any(getattr(self, key) is not None for key in METHOD_KEYS[method])

    def bond_problems(self, back_fitted: Container[str]) -> list[Message]:
        given = {key for key, value in self if value is not None}
        problems = one_form(given)
        for pair in ((M_KEYS, K_KEYS), (("slenderness_slope_mpa",), ("slenderness_intercept_mpa",))):
            first, second = (next((key for key in keys if key in given), keys[0]) for keys in pair)
            if (first in given) != (second in given):
                problems.append(only_together(first, second))
        if self.slenderness_slope_mpa is not None and not (self.tested and self.tested.compactness):
            problems.append(
                Message(
                    "{key:slenderness_slope_mpa} needs its tested range; add {key:tested.compactness} = "
                    "[minimum, maximum]",
                    "{key:slenderness_slope_mpa} precisa da faixa ensaiada; acrescente "
                    "{key:tested.compactness} = [mínimo, máximo]",
                ).on_page(
                    "{key:slenderness_slope_mpa} needs its tested range; fill in {key:tested.compactness}",
                    "{key:slenderness_slope_mpa} precisa da faixa ensaiada; preencha "
                    "{key:tested.compactness}",
                )
            )
        of_one_series = "tau_mpa" not in back_fitted and "tau_friction_mpa" not in back_fitted
        if of_one_series and self.tau_mpa and (self.tau_friction_mpa or 0) > self.tau_mpa:
            problems.append(
                Message(
                    "{key:tau_friction_mpa} (friction taken out) exceeds {key:tau_mpa} (friction left in); "
                    "swap them",
                    "{key:tau_friction_mpa} (atrito descontado) excede {key:tau_mpa} (atrito incluído); "
                    "troque-os",
                )
            )
        return problems
