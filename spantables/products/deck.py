"""A profiled steel deck: its shape, and what is known about each thickness."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from spantables.errors import InputError
from spantables.mechanics.arrays import STEEL_KG_M3, STRIP
from spantables.mechanics.outline import as_complex
from spantables.mechanics.pitch import Pitch, pitch_of
from spantables.mechanics.profile import Line, elastic, plastic, trapezoid
from spantables.messages import Amount, Key, Listed, Message, message_of
from spantables.products import ranges
from spantables.products.borrowed import Borrowed
from spantables.products.bounds import impossible, impossible_slab
from spantables.products.families import DeckFamily, family_problems
from spantables.products.model import Model, Text, complain
from spantables.products.polyline import Polyline
from spantables.products.values.back_fit import BackFit, back_fitted, fit_warnings
from spantables.products.values.bond import METHOD_KEYS, BondValues
from spantables.products.values.casting import CastingValues
from spantables.products.values.section import SectionValues
from spantables.products.values.slab import SlabValues

SHAPE_KEYS = ("height_mm", "pitch_mm", "rib_top_mm", "rib_bottom_mm")
OF_ONE_SHAPE = (*SHAPE_KEYS, "profile_mm", "rib_concrete_m3_m2", "cover_width_mm")
_BEARINGS = ("bearing_end_mm", "bearing_inner_mm")
EMBOSSED_KEYS = ("embossed_web_mm", "embossed_crest_mm", "embossed_trough_mm")


class Sheet(SlabValues, CastingValues, BondValues, SectionValues):
    """One thickness, per metre of width. Whatever is not known is left out."""

    sources: dict[str, Text] = Field(
        default_factory=dict
    )  # by key, where the deck's own source does not hold
    fitted: dict[str, BackFit] | None = None  # by key, for the values that come from a published table
    borrowed: Borrowed | None = None

    def back_fitted(self) -> list[str]:
        return back_fitted(vars(self))

    def fit_of(self, key: str) -> BackFit | None:
        return (self.fitted or {}).get(key)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        problems = self.section_problems() + self.bond_problems(self.back_fitted())
        if self.m_mpa and self.area_mm2_m and self.m_mpa * self.area_mm2_m / 300e3 + (self.k_mpa or 0) <= 0:
            problems.append(
                Message(
                    "{key:m_mpa} and {key:k_mpa} leave no bond even on a short span; {advice}",
                    "{key:m_mpa} e {key:k_mpa} não deixam aderência nem em vão curto; {advice}",
                    advice=ranges.SLOPE_M.advice,
                )
            )
        problems += [
            Message(
                "sources.{name} names no value of a sheet; use a key such as {key:m_mpa}",
                "sources.{name} não é nenhum valor de uma chapa; use uma chave como {key:m_mpa}",
                name=key[:60],
            )
            for key in self.sources
            if key not in type(self).model_fields
        ]
        complain(problems)
        return self


class Deck(Model):
    """The rib widths are those of the concrete. `profile_mm` is the centreline of one pitch or more."""

    name: Text
    source: Text | None = None
    illustrative: StrictBool = False  # the bond values are examples, not test results
    family: DeckFamily | None = None  # the profile then follows from the study's sizes
    fy_mpa: Annotated[float, ranges.YIELD_STRENGTH]
    height_mm: Annotated[float, ranges.HEIGHT] | None = None
    pitch_mm: Annotated[float, ranges.PITCH] | None = None
    rib_top_mm: Annotated[float, ranges.WIDTH] | None = None
    rib_bottom_mm: Annotated[float, ranges.WIDTH] | None = None
    rib_concrete_m3_m2: Annotated[float, ranges.RIB_CONCRETE] | None = None  # below the top of the deck
    cover_width_mm: Annotated[float, ranges.WIDTH] | None = None
    bearing_end_mm: Annotated[float, ranges.BEARING] | None = None
    bearing_inner_mm: Annotated[float, ranges.BEARING] | None = None
    bend_radius_mm: Annotated[float, ranges.RADIUS] | None = None
    # The width of sheet that embossments take from each web, crest and trough.
    embossed_web_mm: Annotated[float, ranges.EMBOSSED] | None = None
    embossed_crest_mm: Annotated[float, ranges.EMBOSSED] | None = None
    embossed_trough_mm: Annotated[float, ranges.EMBOSSED] | None = None
    profile_mm: Polyline | None = None
    profile_source: Text | None = None  # the file, entity and unit that `profile_mm` was read from
    borrowed: Borrowed | None = None
    sheet: Annotated[tuple[Sheet, ...], Field(min_length=1, max_length=100)]

    @property
    def is_drawn(self) -> bool:
        """Whether the whole centreline is known, and so every section value."""
        return bool(self.profile_mm or self.family)

    def shape(self) -> tuple[float, float, float, float]:
        """Overall height, pitch, and the concrete rib's top and bottom widths, mm."""
        if not self.is_drawn:
            height, pitch, top, bottom = (getattr(self, key) for key in SHAPE_KEYS)
            return height, pitch, top, bottom
        drawn = self.one_pitch()
        return drawn.height, drawn.width, *drawn.rib_widths

    def one_pitch(self) -> Pitch:
        """Of the drawing, or else of the plain trapezoid."""
        if self.family:
            raise InputError(
                Message(
                    "{name} is a family of profiles, and one profile is needed here; use the best.toml "
                    "that `spantables shape` writes",
                    "{name} é uma família de perfis, e aqui é preciso um só perfil; use o best.toml que "
                    "`spantables shape` grava",
                    name=self.name,
                )
            )
        return pitch_of(self.profile_mm or trapezoid(*self.shape()))

    def embossed(self) -> tuple[float, float, float]:
        """The widths of `EMBOSSED_KEYS`, mm."""
        web, crest, trough = (getattr(self, key) or 0.0 for key in EMBOSSED_KEYS)
        return web, crest, trough

    def _line(self) -> Line:
        return Line(as_complex(self.one_pitch().points))

    def steel(self, sheet: Sheet) -> float:
        """The gross area of one metre of width, coating included, mm²."""
        if sheet.mass_kg_m2:
            return 1e6 * sheet.mass_kg_m2 / STEEL_KG_M3
        return float(self._line().length) * sheet.thickness_mm * STRIP / self.shape()[1]

    def find_warnings(self) -> list[Message]:
        """What is possible, but more often a slip."""
        found = [
            Message(
                "{key:end_reaction_kn_m} exceeds {key:inner_reaction_kn_m}, which is rare; check both",
                "{key:end_reaction_kn_m} excede {key:inner_reaction_kn_m}, o que é raro; confira os dois",
            ).under(f"sheet[{number}]")
            for number, sheet in enumerate(self.sheet, 1)
            if sheet.inner_reaction_kn_m and (sheet.end_reaction_kn_m or 0) > sheet.inner_reaction_kn_m
        ]
        for number, sheet in enumerate(self.sheet, 1):
            found += [message.under(f"sheet[{number}]") for message in fit_warnings(sheet.plain())]
        if self.profile_mm and self.one_pitch().looks_upside_down:
            found.append(
                Message(
                    "{key:profile_mm} seems to be upside down, which is unsafe: its dovetail or stiffener "
                    "points away from the concrete; draw the sheet with the concrete above it",
                    "{key:profile_mm} parece estar de cabeça para baixo, o que é contra a segurança: a cauda "
                    "de andorinha ou o enrijecedor aponta para fora do concreto; desenhe a chapa com o "
                    "concreto acima dela",
                )
            )
        return found

    def methods(self) -> tuple[str, ...]:
        """The shear-bond methods for which some sheet has data."""
        by_tests = (method for method in METHOD_KEYS if any(sheet.has_method(method) for sheet in self.sheet))
        declared = ["prequalified"] if any(sheet.declares_moments for sheet in self.sheet) else []
        return tuple(dict.fromkeys((*by_tests, *declared)))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.family:
            complain([*family_problems(self, OF_ONE_SHAPE, self.sheet), *self._missing(_BEARINGS)])
            return self
        complain(self._profile_problems() if self.profile_mm else self._table_problems())
        height, pitch, top, bottom = self.shape()
        has_rib = 0 < min(top, bottom) <= max(top, bottom) < pitch
        if self.profile_mm and not has_rib:
            complain(
                [
                    Message(
                        "{key:profile_mm} has no trough or no crest; draw one whole pitch of the sheet "
                        "alone, without the concrete's outline",
                        "{key:profile_mm} não tem mesa inferior ou não tem mesa superior; desenhe um passo "
                        "inteiro só da chapa, sem o contorno do concreto",
                    )
                ]
            )
        if not has_rib:
            complain(
                [
                    Message(
                        "{key:rib_top_mm} and {key:rib_bottom_mm} must be less than {key:pitch_mm}; give the "
                        "widths of one rib",
                        "{key:rib_top_mm} e {key:rib_bottom_mm} devem ser menores que {key:pitch_mm}; "
                        "informe as larguras de uma só nervura",
                    )
                ]
            )
        problems = list(self._embossment_problems())
        if len({sheet.thickness_mm for sheet in self.sheet}) < len(self.sheet):
            problems.append(
                Message(
                    "two sheets have the same {key:thickness_mm}; keep one",
                    "duas chapas têm o mesmo {key:thickness_mm}; mantenha só uma",
                )
            )
        in_ribs = height * (top + bottom) / (2000 * pitch)
        if self.rib_concrete_m3_m2 and not 0.6 * in_ribs < self.rib_concrete_m3_m2 < height / 1000:
            problems.append(
                Message(
                    "{key:rib_concrete_m3_m2} is far from the {volume} of the deck's shape; give only "
                    "the concrete below the top of the deck",
                    "{key:rib_concrete_m3_m2} está longe dos {volume} do perfil da fôrma; informe só o "
                    "concreto abaixo do topo da fôrma",
                    volume=Amount(in_ribs, "m³/m²", ".3f", shows_unit=False),
                )
            )
        for number, sheet in enumerate(self.sheet, 1):
            too_large = impossible(dict(sheet), steel=self.steel(sheet), height=height, f_y=self.fy_mpa)
            problems += [
                problem.under(f"sheet[{number}]")
                for problem in (*self.level_problems(dict(sheet)), *too_large)
            ]
            for row, slab in enumerate(sheet.slab or (), 1):
                too_large = impossible_slab(
                    dict(slab), steel=self.steel(sheet), depth=slab.depth_mm, f_y=self.fy_mpa
                )
                problems += [problem.under(f"sheet[{number}].slab[{row}]") for problem in too_large]
            if (sheet.m_mpa or 0) > 2 * self.fy_mpa:
                problems.append(
                    Message(
                        "{key:m_mpa} is over twice {key:fy_mpa}; {advice}",
                        "{key:m_mpa} excede o dobro de {key:fy_mpa}; {advice}",
                        advice=ranges.SLOPE_M.advice,
                    ).under(f"sheet[{number}]")
                )
        complain(problems)
        return self

    def level_problems(self, values: Mapping[str, float | None]) -> Iterator[Message]:
        """A message for a centroid or a plastic axis among `values` that the shape cannot have."""
        height, plates = self.shape()[0], self._line().plates
        for key in ("centroid_mm", "plastic_axis_mm"):
            if (values.get(key) or 0) >= height:
                yield Message(
                    "{name} is above the deck; measure it from the soffit",
                    "{name} fica acima da fôrma; meça-o a partir da face inferior",
                    name=Key(key),
                )
        centroid = elastic(plates.moments, 1.0).axis
        if (values.get("centroid_mm") or height) < 0.6 * centroid:
            yield Message(
                "{key:centroid_mm} is far under the {centroid} of the deck's shape; give its level above the "
                "soffit",
                "{key:centroid_mm} está muito abaixo dos {centroid} do perfil da fôrma; informe a sua altura "
                "acima da face inferior",
                centroid=Amount(centroid, "mm", ".0f"),
            )
        if (values.get("plastic_axis_mm") or height) < ranges.LEVEL.low:
            axis = plastic([plates], 1.0, height)[0]
            if axis > 2 * ranges.LEVEL.low:
                yield Message(
                    "{key:plastic_axis_mm} is far under the {axis} of the deck's shape; give its level above "
                    "the soffit, in {unit:mm}",
                    "{key:plastic_axis_mm} está muito abaixo dos {axis} do perfil da fôrma; informe a sua "
                    "altura acima da face inferior, em {unit:mm}",
                    axis=Amount(axis, "mm", ".0f"),
                )

    def _embossment_problems(self) -> Iterator[Message]:
        pitch = self.one_pitch()
        along = Line(pitch.line).along
        web, crest, other_web, trough = (along[wall.last] - along[wall.first] for wall in pitch.walls)
        for key, width in zip(EMBOSSED_KEYS, (min(web, other_web), crest, trough), strict=True):
            if (getattr(self, key) or 0) >= width:
                yield Message(
                    "{name} leaves nothing of the {width} there; give the embossments' own width",
                    "{name} não deixa nada dos {width} que há ali; informe a largura das próprias mossas",
                    name=Key(key),
                    width=Amount(width, "mm", ".0f"),
                )

    def _table_problems(self) -> list[Message]:
        missing = (key for key in SHAPE_KEYS if getattr(self, key) is None)
        return [
            Message(
                "{name} is missing; add it, or draw the deck as {key:profile_mm}",
                "{name} não foi informado; acrescente-o, ou desenhe a fôrma em {key:profile_mm}",
                name=Key(key),
            )
            for key in missing
        ]

    def _profile_problems(self) -> list[Message]:
        problems = [
            Message(
                "{name} follows from {key:profile_mm}; remove it",
                "{name} decorre de {key:profile_mm}; remova-o",
                name=Key(key),
            )
            for key in SHAPE_KEYS
            if getattr(self, key)
        ]
        needed = ["bend_radius_mm", *_BEARINGS]
        try:
            if not ranges.PITCH.holds((drawn := self.one_pitch()).width):
                problems.append(
                    Message(
                        "{key:profile_mm} has a pitch of {width}, outside {bounds}; give at least one "
                        "whole pitch, in {unit:mm}",
                        "{key:profile_mm} tem passo de {width}, fora da faixa de {bounds}; informe pelo "
                        "menos um passo inteiro, em {unit:mm}",
                        width=Amount(drawn.width, "mm"),
                        bounds=Amount(Listed([ranges.PITCH.low, ranges.PITCH.high], "to"), "mm"),
                    )
                )
            if min(drawn.foot_radii) > ranges.RADIUS.low:
                needed.remove("bend_radius_mm")
        except ValueError as error:
            problems.append(
                Message("{key:profile_mm} {problem}", "{key:profile_mm} {problem}", problem=message_of(error))
            )
        return problems + self._missing(needed)

    def _missing(self, needed: Sequence[str]) -> list[Message]:
        return [
            Message(
                "{name} is missing; web crippling of a drawn deck needs it",
                "{name} não foi informado; o enrugamento da alma de uma fôrma desenhada precisa dele",
                name=Key(key),
            )
            for key in needed
            if getattr(self, key) is None
        ]
