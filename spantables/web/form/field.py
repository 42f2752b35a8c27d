"""One field of the form: what it shows of the study, and what typing in it does."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from spantables.report.wording import Wording
from spantables.values.quantities import Quantity
from spantables.values.units import us_keys
from spantables.web.draft import Document, Place, known, made_at, table_at
from spantables.web.form import typed

SEVERAL = "*"  # the option that turns a choice into a list of them
Typed = str | list[str]


def path_of(place: Place) -> str:
    """As messages name it: deck.sheet[1].m_mpa."""
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in place)[1:]


@dataclass
class Field:
    table: Place
    name: str  # the declared key
    label: str
    control: str = "text"  # or "rows", "select", "checks", "switch" or "colour"
    text: str = ""
    options: dict[str, str] = field(default_factory=dict)
    chosen: Sequence[str] = ()
    unit: str = ""
    limits: str = ""
    default: str = ""
    meaning: str = ""
    is_wide: bool = False
    is_unused: bool = False  # it has no effect in this study
    is_given: bool = False
    key: str = ""  # the key that is written, if it is not `name`
    replaces: tuple[str, ...] = ()  # the other keys that give the same thing
    rivals: tuple[str, ...] = ()  # the values that give way when this is filled in
    read: Callable[[Any], Any] = str

    @property
    def path(self) -> str:
        return path_of((*self.table, self.name))

    @property
    def paths(self) -> set[str]:
        """Under any of its keys."""
        return {path_of((*self.table, key)) for key in (self.name, self.key or self.name, *self.replaces)}

    def write(self, document: Document, given: Typed) -> None:
        """An empty field is left out of the study."""
        table, key = made_at(document, self.table), self.key or self.name
        given = given.strip() if isinstance(given, str) else given
        for other in {self.name, *self.replaces} - {key}:
            table.pop(other, None)
        if given:
            table[key] = self.read(given)
            for other in (one for rival in self.rivals for one in (rival, *us_keys(rival))):
                table.pop(other, None)
        else:
            table.pop(key, None)
        if isinstance(sources := table.get("sources"), dict):  # the value no longer comes from there
            for other in (self.name, key):
                sources.pop(other, None)
        if not table and self.table and isinstance(last := self.table[-1], str):
            del table_at(document, self.table[:-1])[last]


@dataclass
class Group:
    """Fields under a heading. `removes` and `adds` name an item of a list, and a list, with their labels."""

    name: str
    title: str
    fields: list[Field] = field(default_factory=list)
    groups: list["Group"] = field(default_factory=list)
    is_open: bool = False
    removes: Place = ()
    adds: dict[Place, str] = field(default_factory=dict)

    def every_field(self) -> Iterator[Field]:
        yield from self.fields
        for group in self.groups:
            yield from group.every_field()

    def every_group(self) -> Iterator["Group"]:
        yield self
        for group in self.groups:
            yield from group.every_group()


@dataclass(frozen=True)
class Fields:
    """Makes the fields of one table. `beside` holds the keys that it may have."""

    document: Document
    place: Place
    w: Wording
    beside: Container[str] = ()

    @property
    def table(self) -> dict[str, Any]:
        return table_at(self.document, self.place)

    def number(
        self, name: str, label: str, quantity: Quantity, reader: typed.Reader, default: Any = None
    ) -> Field:
        """In the page's units, whichever the study has it in. It is converted only once it is typed over."""
        w, units = (
            self.w,
            {key: unit for key, unit in us_keys(name, self.beside).items() if key not in self.beside},
        )
        written = next((key for key in (name, *units) if key in self.table), name)
        key = name if w.units == "si" or not units else written if written in units else next(iter(units))
        size, written_size = (units[one].size if one in units else 1.0 for one in (key, written))
        quantity = quantity.in_unit(units[key]) if key in units else quantity
        return Field(
            self.place,
            name,
            label,
            text=typed.shown(self.table.get(written), w, written_size / size),
            unit=w("web.months") if quantity.unit == "months" else quantity.unit,
            limits=w("web.limits_or_off" if quantity.zero_is_off else "web.limits", **_ends(quantity, w)),
            default=typed.shown(default, w, 1 / size),
            is_given=written in self.table,
            key=key,
            replaces=tuple(units),
            read=lambda text: reader(text, quantity, w),
        )

    def choice(
        self, name: str, label: str, options: dict[Any, str], default: Any = None, *, lists: str = "never"
    ) -> Field:
        """`lists` says when it holds several: "never", "optionally" or "always"."""
        w, given = self.w, self.table.get(name)
        values = {str(value): value for value in options}
        labels = {str(value): text for value, text in options.items()}

        def options_of(value: Any) -> list[str]:
            items = value if isinstance(value, list | tuple) else [] if value is None else [value]
            texts = (
                ("no", "yes")[item] if isinstance(item, bool) else typed.shown(item, w) for item in items
            )
            return [known(text, values) or text for text in texts]

        chosen, usual = options_of(given), options_of(default)
        labels |= {text: text for text in chosen if text not in labels}  # a faulty one is shown, and kept
        default_text = ", ".join(labels.get(text, text) for text in usual)
        control = (
            "checks" if lists == "always" or (lists != "never" and isinstance(given, list)) else "select"
        )
        if control == "select":
            blank = w("web.usual", value=default_text) if usual else "–"
            labels = {"": blank, **labels, **({SEVERAL: w("web.several")} if lists != "never" else {})}

        def read(picked: Typed) -> Any:
            if picked == SEVERAL:
                picked = chosen or usual or list(values)[:1]
            return (
                values.get(picked, picked) if isinstance(picked, str) else [values.get(p, p) for p in picked]
            )

        return Field(
            self.place,
            name,
            label,
            control,
            options=labels,
            chosen=chosen or (usual if control == "checks" else [""]),
            default=default_text,
            is_given=given is not None,
            read=read,
        )

    def words(self, name: str, label: str, default: Any = None) -> Field:
        text, usual = (typed.shown(value, self.w) for value in (self.table.get(name), default))
        return Field(
            self.place, name, label, text=text, default=usual, is_wide=True, is_given=name in self.table
        )

    def switch(self, name: str, label: str) -> Field:
        is_on = self.table.get(name, False) is not False
        return Field(self.place, name, label, "switch", chosen=["on"] * is_on, is_given=is_on, read=bool)

    def strays(self, fields: Sequence[Field], others: Container[str] = ()) -> list[Field]:
        """For the keys that have no field, so that their errors have a place and they can be removed."""
        paths = {path for one in fields for path in one.paths}
        strays = [key for key in self.table if path_of((*self.place, key)) not in paths and key not in others]
        found = [self.words(key, key) for key in strays]
        for stray in found:
            stray.meaning = self.w("web.stray")
        return found


def _ends(quantity: Quantity, w: Wording) -> dict[str, str]:
    return {"low": typed.shown(quantity.low, w), "high": typed.shown(quantity.high, w)}
