"""The loads and the openings that a study or a bay lists one by one."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from spantables.inputs.declaration import mm
from spantables.messages import Amount, Key, Message, Setting
from spantables.products.model import Model, complain
from spantables.values.names import choose
from spantables.values.quantities import FORCE, FROM_MM_OR_CM, Quantity

MOST_ITEMS = 20  # loads and openings together, in a study or on a bay
POINT, LINE_ACROSS, LINE_ALONG, PATCH = KINDS = ("point", "line-across", "line-along", "patch")
DURATIONS = ("permanent", "variable")
VALUE_KEYS = {POINT: "value_kn", LINE_ACROSS: "value_kn_m", LINE_ALONG: "value_kn_m", PATCH: "value_kn_m2"}
_ROUNDING = 1e-6  # m
_SHORTEST_LINE, _THICKEST_LINE = 300.0, 1000.0  # mm

_Size = Annotated[float, mm(20, 30_000)]
_Along = Annotated[float, Quantity("m", 0, 60, FROM_MM_OR_CM)]
_Across = Annotated[float, Quantity("m", 0, 200, FROM_MM_OR_CM)]


def _one_of(names: tuple[str, ...]) -> Any:
    return BeforeValidator(lambda name: choose(name, names))


class PlacedLoad(Model):
    """`at_m` and `across_m` give its centre. Without `at_m` it stands at the worst place."""

    kind: Annotated[str, _one_of(KINDS)]
    value_kn: Annotated[float, Quantity("kN", 0, 200, FORCE)] | None = None
    value_kn_m: Annotated[float, Quantity("kN/m", 0, 100, FORCE)] | None = None
    value_kn_m2: Annotated[float, Quantity("kN/m²", 0, 200, FORCE)] | None = None
    duration: Annotated[str, _one_of(DURATIONS)] | None = None
    length_mm: _Size | None = None
    width_mm: _Size | None = None
    at_m: _Along | None = None
    across_m: _Across | None = None

    @property
    def value(self) -> float:
        return getattr(self, VALUE_KEYS[self.kind])

    @property
    def is_permanent(self) -> bool:
        """Unless it says otherwise, a line is a wall, and any other load is variable."""
        return self.duration == "permanent" if self.duration else self.kind in (LINE_ACROSS, LINE_ALONG)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        own, kind = VALUE_KEYS[self.kind], Setting("kind", self.kind)
        others = [key for key in dict.fromkeys(VALUE_KEYS.values()) if key != own]
        problems = [
            Message(
                "does not belong to {kind}; give {own}",
                "não cabe em {kind}; informe {own}",
                kind=kind,
                own=Key(own),
            ).at(Key(key))
            for key in others
            if getattr(self, key) is not None
        ]
        needed = [*([] if problems else [own]), *(["length_mm", "width_mm"] if self.kind == PATCH else [])]
        problems += [
            Message("is missing; {kind} needs it", "não foi informado; {kind} precisa dele", kind=kind).at(
                Key(key)
            )
            for key in needed
            if getattr(self, key) is None
        ]
        complain([*problems, *self._is_no_line()])
        return self

    def _is_no_line(self) -> list[Message]:
        """A wall whose length and thickness have changed places would lose nearly all its weight."""
        if self.kind not in (LINE_ACROSS, LINE_ALONG):
            return []
        extent, thickness = ("length_mm", "width_mm")[:: 1 if self.kind == LINE_ALONG else -1]
        long, thick = getattr(self, extent) or float("inf"), getattr(self, thickness) or 0.0
        if long >= max(thick, _SHORTEST_LINE) and thick <= _THICKEST_LINE:
            return []
        problem = Message(
            "for {kind}, {extent} is how far the line runs, at least {shortest}, and {thickness} is how "
            "thick it is, up to {thickest}; exchange them, or give a point or a patch",
            "em {kind}, {extent} é a extensão da linha, de pelo menos {shortest}, e {thickness} é a sua "
            "espessura, de até {thickest}; troque-os, ou informe uma carga concentrada ou parcial",
            kind=Setting("kind", self.kind),
            extent=Key(extent),
            thickness=Key(thickness),
            shortest=Amount(_SHORTEST_LINE, "mm"),
            thickest=Amount(_THICKEST_LINE, "mm"),
        )
        return [problem.at(Key(thickness if thick > _THICKEST_LINE else extent))]


class Opening(Model):
    length_mm: _Size
    width_mm: _Size
    at_m: _Along | None = None
    across_m: _Across | None = None


def misplaced(item: PlacedLoad | Opening, *, length_m: float, width_m: float = float("inf")) -> list[Message]:
    """Where its centre is off a slab of that size. The length includes any overhang."""
    problems = []
    if item.at_m is not None and item.at_m > length_m + _ROUNDING:
        problems.append(
            Message(
                "{at} is beyond the slab, which ends at {end}; measure it from the first support's centre",
                "{at} fica além da laje, que termina em {end}; meça a partir do eixo do primeiro apoio",
                at=Amount(item.at_m, "m"),
                end=Amount(length_m, "m"),
            ).at(Key("at_m"))
        )
    if item.across_m is not None and item.across_m > width_m + _ROUNDING:
        problems.append(
            Message(
                "{at} is beyond the slab, which is {width} wide; measure it from the slab's edge",
                "{at} fica além da laje, que tem {width} de largura; meça a partir da borda da laje",
                at=Amount(item.across_m, "m"),
                width=Amount(width_m, "m"),
            ).at(Key("across_m"))
        )
    return problems
