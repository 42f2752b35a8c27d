"""What a view is asked."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from spantables.errors import InputError
from spantables.inputs import LOAD, SPAN
from spantables.report.page.html import as_html
from spantables.report.page.parts import Part
from spantables.report.wording import LOAD_UNITS, Wording
from spantables.study.model import Study
from spantables.values.quantities import Quantity
from spantables.values.units import Unit, us_unit
from spantables.web.draft import Draft
from spantables.web.form.typed import read_number
from spantables.web.workspace import Workspace


@dataclass(frozen=True)
class Question:
    """`asked` holds the view's own controls, which are no part of the study."""

    draft: Draft
    study: Study
    asked: Mapping[str, Any]
    workspace: Workspace

    @property
    def w(self) -> Wording:
        return self.draft.w

    def html(self, parts: list[Part]) -> Markup:
        return Markup(as_html(parts, colour=self.study.catalogue.colour, top_level=2))

    def span(self, text: str) -> float:
        """Typed in the page's units; in m."""
        return _typed(self.w, "span", text, SPAN, us_unit("span_m") if self.w.units == "us" else None)

    def load(self, text: str) -> float:
        """Typed in the page's units; in kN/m²."""
        symbol = self.w.load_unit
        unit = None if symbol == LOAD.unit else Unit("", symbol, 1 / LOAD_UNITS[symbol][0])
        return _typed(self.w, "load", text, LOAD, unit)


def _typed(w: Wording, name: str, text: str, quantity: Quantity, unit: Unit | None) -> float:
    quantity = quantity.in_unit(unit) if unit else quantity
    try:
        value = quantity.check(read_number(text, quantity, w))
    except ValueError as error:
        raise InputError(f"{w(f'web.{name}')}: {error}") from None
    return unit.to_si(value) if unit else value
