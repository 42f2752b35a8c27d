"""What a maker declares of the cured slab on a sheet."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from spantables.messages import Message
from spantables.products import ranges
from spantables.products.model import Model, complain
from spantables.values.quantities import FROM_CM_OR_M, STRESS, Quantity

SLAB_MOMENT = Quantity("kN·m/m", 1, 1500, (("kgf·m or daN·m", 0.01), ("N·m", 0.001)))
SLAB_SHEAR = Quantity("kN/m", 3, 800, ranges.REACTION.slips)
SLAB_INERTIA = Quantity("mm⁴/m", 5e5, 3e9, ranges.STRIP_INERTIA.slips)
EMBOSSMENT_FACTOR = Quantity(
    "",
    0.2,
    1,
    advice=Message("give K = K3 / K1, which is at most 1", "informe K = K3 / K1, que é no máximo 1"),
)
SLAB_KEYS = ("moment_knm_m", "shear_kn_m", "inertia_mm4_m")


class DeclaredSlab(Model):
    """One depth of slab, without bars. Its strengths are design values, and its inertia is in steel."""

    depth_mm: Annotated[float, Quantity("mm", 60, 600, FROM_CM_OR_M)]
    moment_knm_m: Annotated[float, SLAB_MOMENT] | None = None
    shear_kn_m: Annotated[float, SLAB_SHEAR] | None = None
    inertia_mm4_m: Annotated[float, SLAB_INERTIA] | None = None
    fck_mpa: Annotated[float, Quantity("MPa", 15, 90, STRESS)] | None = None  # the least that it holds for
    concrete_density_kg_m3: Annotated[float, ranges.DENSITY] | None = None  # normal concrete, if left out
    design_method: Literal["asd", "lrfd"] | None = None

    @model_validator(mode="after")
    def _declares_something(self) -> Self:
        if all(getattr(self, key) is None for key in SLAB_KEYS):
            complain(
                [
                    Message(
                        "declares nothing; add {key:moment_knm_m}, {key:shear_kn_m} or {key:inertia_mm4_m}",
                        "não declara nada; acrescente {key:moment_knm_m}, {key:shear_kn_m} ou "
                        "{key:inertia_mm4_m}",
                    )
                ]
            )
        return self


class SlabValues(Model):
    embossment_factor: Annotated[float, EMBOSSMENT_FACTOR] | None = None  # K of ANSI/SDI C-2017
    mk_tested_to_sdi: StrictBool | None = None  # its m and k come from tests to ANSI/SDI T-CD
    slab: Annotated[tuple[DeclaredSlab, ...], Field(min_length=1, max_length=200)] | None = None

    @property
    def declares_moments(self) -> bool:
        return any(row.moment_knm_m for row in self.slab or ())

    @model_validator(mode="after")
    def _each_slab_once(self) -> Self:
        slabs = [
            (key, row.depth_mm, row.fck_mpa, row.concrete_density_kg_m3, row.design_method)
            for row in self.slab or ()
            for key in SLAB_KEYS
            if getattr(row, key) is not None
        ]
        if len(set(slabs)) < len(slabs):
            complain(
                [
                    Message(
                        "two rows of slab give the same value for the same depth and concrete; keep one",
                        "duas linhas de slab dão o mesmo valor para a mesma altura e o mesmo concreto; "
                        "mantenha só uma",
                    )
                ]
            )
        return self
