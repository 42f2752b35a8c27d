"""How the page words a message: with its labels, each a link to its field, and in its units."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from spantables.messages import Message, Voice
from spantables.report.labels import input_value, product_value_name
from spantables.report.wording import Wording
from spantables.values.us_input import US_UNITS
from spantables.web.form.numbers import load_unit
from spantables.web.notices import STUDY

_LINK = Markup('<button type="button" class="link" data-go="{}">{}</button>')


class Home(NamedTuple):
    """A field or a group of the page."""

    label: str
    target: str  # its element's id
    within: str = ""  # the sheet or the truss that it belongs to


def outward(path: str) -> Iterator[str]:
    """`deck.sheet[1].m_mpa`, `deck.sheet[1]`, `deck.sheet` and `deck`."""
    return (path[: end.start()] for end in reversed(list(re.finditer(r"[.\[]|$", path))) if end.start())


class PageVoice(Voice):
    """`find` gives the home of a key or a flag. In a message about a user's own file, keys stay keys."""

    on_page = True

    def __init__(
        self,
        w: Wording,
        find: Callable[[str], Home | None] = lambda _: None,
        without_paths: Callable[[str], str] = str,
        *,
        keeps_keys: bool = False,
    ) -> None:
        units: Mapping[str, Any] = {"kN/m²": load_unit(w)} if w.units == "si" else US_UNITS
        super().__init__(w.language, {} if keeps_keys else units)
        self.w, self.find, self.without_paths, self.keeps_keys = w, find, without_paths, keeps_keys
        self.links: list[Home] = []

    def as_typed(self, keys: Mapping[str, str], units: Mapping[str, Any]) -> "PageVoice":
        """A field is in the page's units, whichever the study has."""
        return super().as_typed(keys, units) if self.keeps_keys else self

    def text(self, text: str) -> str:
        return self.without_paths(text).replace("\0", "")

    def number(self, value: Any, digits: str = "") -> str:
        return self.w.decimal_marks(super().number(value, digits))

    def key(self, name: str) -> str:
        if home := self.find(name):
            self.links.append(home)
            return f"\0{len(self.links) - 1}\0"
        if self.keeps_keys:
            return super().key(name)
        return f"“{self.text(product_value_name(self.w, name.rpartition('.')[2]))}”"

    def flag(self, name: str) -> str:
        return self.key(name.lstrip("-").replace("-", "_"))

    def setting(self, key: str, value: Any, *, by_flag: bool) -> str:
        shown = f"“{self.text(input_value(self.w, key, value))}”" if type(value) is str else self.field(value)
        return f"{self.key(key)} = {shown}"

    def file(self, name: str) -> str:
        return "" if name == STUDY else self.text(name)

    def markup(self, message: Message) -> Markup:
        pieces = _as_sentence(message.worded(self)).split("\0")
        return Markup().join(
            self._link(self.links[int(piece)]) if place % 2 else escape(piece)
            for place, piece in enumerate(pieces)
        )

    def plain(self, message: Message) -> str:
        return re.sub("\0(\\d+)\0", lambda link: f"“{self.links[int(link[1])].label}”", message.worded(self))

    @staticmethod
    def _link(home: Home) -> Markup:
        return _LINK.format(home.target, home.label)


def _as_sentence(text: str) -> str:
    """With a capital, unless it starts with a symbol or a name."""
    return text[:1].upper() + text[1:] if re.match(r"[^\W\d_]{2,}[ ;,]|[aoé] ", text) else text
