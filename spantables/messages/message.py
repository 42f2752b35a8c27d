"""One error or warning."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import dropwhile, takewhile
from string import Formatter
from typing import Any, TypeAlias

from spantables.messages.fields import File, Flag, Key, Listed, Setting, Unit
from spantables.messages.voice import Field, UsUnit, Voice

SHORTHANDS = {"key": Key, "flag": Flag, "unit": Unit}
# From the outside in. A string or a path is a file's name.
Place: TypeAlias = "str | os.PathLike[str] | Field | tuple[Place, ...]"


class Message(str, Field):
    """A template in English and in Portuguese, its fields, and its place. As a string, it is the English.

    Nest a message as a field of another. Inside an f-string it would lose all but its English.
    """

    templates: tuple[str, str]
    fields: Mapping[str, Any]
    page_templates: tuple[str, str] | None = None
    place: tuple[Field, ...] = ()
    typed: tuple[Mapping[str, str], Mapping[str, UsUnit]] | None = None

    def __new__(cls, english: str, portuguese: str, /, **fields: Any) -> "Message":
        return _built({"templates": (english, portuguese), "fields": fields})

    def __reduce__(self) -> tuple[Any, ...]:
        return _built, (vars(self),)

    def _with(self, **changes: Any) -> "Message":
        return _built(vars(self) | changes)

    def at(self, *place: Place) -> "Message":
        """Within that place. Keys that follow each other join into one path."""
        parts: list[Field] = []
        for part in (*_parts(place), *self.place):
            last = parts[-1] if parts else None
            # A table stays apart from the key before it, since it starts the sentence.
            starts_sentence = isinstance(part, _Table) and not isinstance(last, _Table)
            if isinstance(last, Key) and isinstance(part, Key) and not starts_sentence:
                parts[-1] = type(part)(_path([last, part]))
            else:
                parts.append(part)
        return self._with(place=tuple(parts))

    def under(self, table: str) -> "Message":
        """For one that starts with a key, as its place or as its first word: that key is in this table."""
        return self.at(_Table(table))

    def on_page(self, english: str, portuguese: str, /, **fields: Any) -> "Message":
        """With another wording for the page, where a flag or a file's syntax makes no sense."""
        return self._with(page_templates=(english, portuguese), fields={**self.fields, **fields})

    def in_us_units(self, keys: Mapping[str, str], units: Mapping[str, UsUnit]) -> "Message":
        """With the keys that the user typed, by SI key, and amounts in these units, by SI symbol."""
        return self if self.typed else self._with(typed=(keys, units))

    def unplaced(self) -> "Message":
        return self._with(place=())

    @property
    def path(self) -> str:
        """The key that it is placed at, as in `deck.sheet[2].m_mpa`, or nothing."""
        from_first_key = dropwhile(lambda part: not isinstance(part, Key), self.place)
        return _path(takewhile(lambda part: isinstance(part, Key), from_first_key))

    def keys_named(self) -> list[str]:
        """Those of its place and then of its text, in their order."""
        return list(_keys([*self.place, *(value for _, value, _ in self._pieces(self.templates[0]))]))

    def worded(self, voice: Voice) -> str:
        voice = voice.as_typed(*self.typed) if self.typed else voice
        template = voice.choose((voice.on_page and self.page_templates) or self.templates)
        text = "".join(
            voice.text(words) + voice.field(value, digits) for words, value, digits in self._pieces(template)
        )
        for part in reversed(self.place):
            if shown := part.worded(voice):
                text = shown + ("." if isinstance(part, _Table) and not voice.on_page else ": ") + text
        return text

    def _pieces(self, template: str) -> Iterator[tuple[str, Any, str]]:
        """Each run of words, with the field after it and that field's format."""
        for words, name, spec, conversion in Formatter().parse(template):
            if name is None:
                yield words, "", ""
            elif name in SHORTHANDS and spec:
                yield words, SHORTHANDS[name](spec), ""
            else:
                yield words, repr(self.fields[name]) if conversion else self.fields[name], spec or ""


def _built(state: Mapping[str, Any]) -> Message:
    draft = str.__new__(Message)
    vars(draft).update(state)
    message = str.__new__(Message, draft.worded(Voice()))
    vars(message).update(state)
    return message


class _Table(Key):
    """The table of the key that starts a message, as in `sheet[2].m_mpa is missing`."""


def _path(keys: Iterable[Any]) -> str:
    return ".".join(key.name for key in keys).replace(".[", "[")


def _parts(place: Place) -> Iterator[Field]:
    if isinstance(place, tuple):
        for part in place:
            yield from _parts(part)
    else:
        yield place if isinstance(place, Field) else File(os.fspath(place))


def _keys(values: Any) -> Iterator[str]:
    for value in values:
        match value:
            case Key(name) | Setting(name):
                yield name
            case Listed(items):
                yield from _keys(items)
            case Message():
                yield from value.keys_named()


def as_message(text: str) -> Message:
    """A text from elsewhere stays as it is in every language."""
    return text if isinstance(text, Message) else Message("{text}", "{text}", text=text)


def message_of(raised: BaseException | str) -> Message:
    """The message that a `ValueError` or a warning was given. Of several, the first."""
    given = raised.args[0] if isinstance(raised, BaseException) and raised.args else raised
    return as_message(given if isinstance(given, Message) else str(raised))
