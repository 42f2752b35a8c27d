"""One field of the form: what it shows of the study, and what typing in it does."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from spantables.report.wording import Wording
from spantables.values.units import us_keys
from spantables.web.draft import Document, Place, known, made_at, table_at
from spantables.web.form import typed

SEVERAL = "*"  # the option that turns a choice into a list of them
Typed = str | list[str]


def path_of(place: Place) -> str:
    """As messages name it: deck.sheet[1].m_mpa."""
    return "".join([f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in place])[1:]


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
    borrowed_from: str = ""  # the product whose value it still holds
    source: str = ""  # the citation of this one value
    replaces: tuple[str, ...] = ()  # the other keys that give the same thing
    rivals: tuple[str, ...] = ()  # the values that give way to a valid one here
    flags: tuple[str, ...] = ()  # the command line's names for it, by which messages may call it
    keeps_empty: bool = False  # nothing ticked is a value, and not the default

    @cached_property
    def path(self) -> str:
        return path_of((*self.table, self.name))

    @property
    def paths(self) -> list[str]:
        """Under any of its keys."""
        return [self.path, *(self.path.removesuffix(self.name) + key for key in self.replaces)]

    def entry(self, given: Any) -> tuple[str, Any]:
        """The key and the value that stand in the study for what was typed or chosen."""
        return self.name, bool(given) if self.control == "switch" else given

    def fault(self, table: dict[str, Any]) -> typed.Unreadable | None:
        """What is wrong with its value in that table, in the field's own unit."""
        return None

    def is_valid(self, table: dict[str, Any]) -> bool:
        return not self.fault(table)

    def in_si(self, table: Mapping[str, Any]) -> Any:
        return table.get(self.name)

    def look(self) -> tuple[Any, ...]:
        """All that its row shows."""
        texts = (self.path, self.label, self.control, self.text, self.unit, self.limits, self.default)
        states = (self.is_wide, self.is_unused, self.is_given, self.borrowed_from, self.source)
        return texts, states, self.meaning, tuple(self.options.items()), tuple(self.chosen)

    def held_in(self, document: Document) -> tuple[str, Any]:
        table = table_at(document, self.table)
        return next(((key, table[key]) for key in (self.name, *self.replaces) if key in table), ("", None))

    def write(self, document: Document, given: Typed) -> bool:
        """Says whether the value is valid. Only then do its rivals give way. An empty field is left out."""
        table = made_at(document, self.table)
        given = given.strip() if isinstance(given, str) else given
        key, value = self.entry(given) if given or self.keeps_empty else ("", None)
        for other in {self.name, *self.replaces} - {key}:
            table.pop(other, None)
        if key:
            table[key] = value
        if is_valid := bool(key) and self.is_valid(table):
            for other in (one for rival in self.rivals for one in (rival, *us_keys(rival))):
                table.pop(other, None)
        if not table and self.table and isinstance(last := self.table[-1], str):
            del table_at(document, self.table[:-1])[last]
        return is_valid


@dataclass
class Choice(Field):
    values: dict[str, Any] = field(default_factory=dict)  # by the option's name
    several: Sequence[str] = ()  # what a list starts with

    def entry(self, given: Any) -> tuple[str, Any]:
        picked = list(self.several) if given == SEVERAL else given
        if isinstance(picked, str):
            return self.name, self.values.get(picked, picked)
        return self.name, [self.values.get(one, one) for one in picked]


@dataclass
class Words(Field):
    read: Callable[[str], Any] = str

    def entry(self, given: Any) -> tuple[str, Any]:
        return self.name, self.read(given)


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
    """Makes the fields of one table. `beside` holds the keys that it may have. See also `numbers`."""

    document: Document
    place: Place
    w: Wording
    beside: Container[str] = ()

    @cached_property
    def table(self) -> dict[str, Any]:
        return table_at(self.document, self.place)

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
            return [text if text in values else known(text, values) or text for text in texts]

        chosen, usual = options_of(given), options_of(default)
        labels |= {text: text for text in chosen if text not in labels}  # a faulty one is shown, and kept
        default_text = ", ".join(labels.get(text, text) for text in usual)
        control = (
            "checks" if lists == "always" or (lists != "never" and isinstance(given, list)) else "select"
        )
        if control == "select":
            blank = w("web.usual", value=default_text) if usual else "–"
            labels = {"": blank, **labels, **({SEVERAL: w("web.several")} if lists != "never" else {})}
        return Choice(
            self.place,
            name,
            label,
            control,
            options=labels,
            chosen=chosen if given is not None else usual if control == "checks" else [""],
            default=default_text,
            is_given=given is not None,
            keeps_empty=lists == "always",
            values=values,
            several=chosen or usual or list(values)[:1],
        )

    def words(self, name: str, label: str, default: Any = None, read: Callable[[str], Any] = str) -> Field:
        text, usual = (typed.shown(value, self.w) for value in (self.table.get(name), default))
        is_given = name in self.table
        return Words(
            self.place, name, label, text=text, default=usual, is_wide=True, is_given=is_given, read=read
        )

    def switch(self, name: str, label: str) -> Field:
        is_on = self.table.get(name, False) is not False
        return Field(self.place, name, label, "switch", chosen=["on"] * is_on, is_given=is_on)

    def strays(self, fields: Sequence[Field], others: Container[str] = ()) -> list[Field]:
        """For the keys that have no field, so that their errors have a place and they can be removed."""
        keys = {key for one in fields if one.table == self.place for key in (one.name, *one.replaces)}
        found = [self.words(key, key) for key in self.table if key not in keys and key not in others]
        for stray in found:
            stray.meaning = self.w("web.stray")
        return found
