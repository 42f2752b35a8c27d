"""A sheet's shear-bond values, and the tests behind them."""

from typing import Annotated

from pydantic import AfterValidator, StrictBool

from spantables.products import ranges
from spantables.products.model import Model
from spantables.quantities import FROM_CM_OR_M, STRESS, Quantity


def _ordered(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("must be [least, greatest]; swap the two")
    return pair


_Size = Annotated[float, Quantity("mm", 50, 6000, FROM_CM_OR_M)]
_Depth = Annotated[float, Quantity("mm", 50, 1000, FROM_CM_OR_M)]
_Ratio = Annotated[float, Quantity("", 0.005, 3)]


class Tested(Model):
    """The range of the bending tests behind a sheet's bond values. Strengths are the tests' means."""

    depth_mm: Annotated[tuple[_Depth, _Depth], AfterValidator(_ordered)] | None = None
    shear_span_mm: Annotated[tuple[_Size, _Size], AfterValidator(_ordered)] | None = None
    compactness: Annotated[tuple[_Ratio, _Ratio], AfterValidator(_ordered)] | None = None  # d / L_s
    fc_mpa: Annotated[float, Quantity("MPa", 5, 120, STRESS)] | None = None
    fy_mpa: Annotated[float, ranges.YIELD_STRENGTH] | None = None
    density_kg_m3: Annotated[float, ranges.DENSITY] | None = None  # if the concrete was lightweight


class BondValues(Model):
    m_mpa: Annotated[float, ranges.SLOPE_M] | None = None
    k_mpa: Annotated[float, ranges.INTERCEPT_K] | None = None
    mk_gamma_sl: Annotated[float, ranges.PARTIAL_FACTOR] | None = None
    mk_back_fitted: StrictBool = False
    tau_mpa: Annotated[float, ranges.BOND_STRESS] | None = None
    tau_friction_mpa: Annotated[float, ranges.BOND_STRESS] | None = None
    # The characteristic bond stress, friction left in, is intercept + slope · d / L_s.
    slenderness_slope_mpa: Annotated[float, ranges.BOND_LINE] | None = None
    slenderness_intercept_mpa: Annotated[float, ranges.BOND_LINE] | None = None
    tested: Tested | None = None

    def bond_problems(self) -> list[str]:
        problems = []
        for first, second in (("m_mpa", "k_mpa"), ("slenderness_slope_mpa", "slenderness_intercept_mpa")):
            if (getattr(self, first) is None) != (getattr(self, second) is None):
                problems.append(f"{first} and {second} go together; give both or neither")
        if self.slenderness_slope_mpa is not None and not (self.tested and self.tested.compactness):
            problems.append(
                "slenderness_slope_mpa needs its tested range; add tested.compactness = [least, greatest]"
            )
        if self.tau_mpa and (self.tau_friction_mpa or 0) > self.tau_mpa:
            problems.append(
                "tau_friction_mpa (friction taken out) exceeds tau_mpa (friction left in); swap them"
            )
        return problems
