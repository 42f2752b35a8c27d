"""Edits of the study as a whole: opening another, its language and units, its basis and its logo."""

from dataclasses import asdict
from functools import cache
from pathlib import Path

from spantables.api.examples import DEFAULT_EXAMPLE, example_path
from spantables.errors import InputError
from spantables.messages import Message
from spantables.reading.text import MEGABYTE, read_text
from spantables.reading.toml_file import plain_spaces, read_toml
from spantables.report.wording import LANGUAGES, Wording, topic
from spantables.study.bases import find_basis
from spantables.study.presentation import read_logo
from spantables.web.draft import Document, Draft, made_at, parsed, table_at
from spantables.web.edits.change import Change
from spantables.web.form.whole import form_of
from spantables.web.study_text import as_text, revised
from spantables.web.work import Work, digest

EXAMPLES = [key.removeprefix("example_") for key in topic("web") if key.startswith("example_")]
_EXAMPLE_OF_SYSTEM = {"deck": DEFAULT_EXAMPLE, "trussed": "trussed", "joist": "joist"}
_OF_THE_MAKER = ("maker", "logo", "revision", "units", "load_unit", "paper")


def as_far_as_readable(work: Work) -> Document:
    """A damaged study must not keep the page from opening another."""
    try:
        return parsed(work.study)
    except InputError:
        return {}


def _text_of(path: Path) -> str:
    """Of a file that `read_toml` accepts."""
    return plain_spaces(read_text(path, max_bytes=20 * MEGABYTE)).replace("\r\n", "\n")


def _unedited(text: str, file: str = "") -> Work:
    return Work(text, file=file, saved=digest(text))


@cache
def _example_text(name: str, language: str) -> str:
    """Its comments are kept if they are in that language."""
    document = read_toml(path := example_path(name))
    if Draft(document, path.parent).w.language == language:
        return _text_of(path)
    made_at(document, ("catalogue",))["language"] = language
    return as_text(document | {"title": Wording(language)(f"web.example_{name}")})


def example(change: Change) -> None:
    change.ask_if_unsaved()
    language = change.edit.get("language", change.draft.w.language)
    change.start(_unedited(_example_text(change.edit["name"], language)))


def open_file(change: Change) -> None:
    edit, workspace = change.edit, change.workspace
    path = workspace.upload(edit["file"]) if "file" in edit else workspace.in_folder(edit["name"])
    if not {"code", "system", "title"} & read_toml(path).keys():
        raise InputError(
            Message(
                "this is no study, for it names no standard; open a product or a basis beside its field",
                "isto não é um estudo, pois não cita uma norma; abra um produto ou critérios junto ao "
                "seu campo",
            ).at(path)
        )
    change.ask_if_unsaved()
    change.start(_unedited(_text_of(path), path.name))


def other_system(change: Change, system: str) -> None:
    """The study that was left there. Or else its example, since few inputs carry over."""
    change.ask_if_unsaved()
    draft, work = change.draft, change.work
    work.aside[draft.system] = asdict(work) | {"aside": {}}
    if left := work.aside.pop(system, None):
        change.start(Work.of(left))
        for key in ("language", "units"):
            set_look(change, key, getattr(draft.w, key))
        change.tell("system_resumed")
        return
    document = parsed(text := _example_text(_EXAMPLE_OF_SYSTEM[system], draft.w.language))
    own = table_at(draft.document, ("catalogue",))
    kept = (*_OF_THE_MAKER, "colour") if "maker" in own or "logo" in own else _OF_THE_MAKER
    made_at(document, ("catalogue",)).update({key: own[key] for key in kept if key in own})
    change.start(_unedited(revised(text, document)))
    change.tell("other_system")


def set_look(change: Change, key: str, value: str) -> None:
    """The language or the units. An example that has had no other edit still holds nothing to save."""
    work, document = change.work, change.document
    if getattr(change.draft.w, key) == value:
        return
    is_an_example = not work.file and not work.is_unsaved
    made_at(document, ("catalogue",))[key] = value
    change.draft = change.redrafted()
    if key == "language" and value in LANGUAGES:
        _translate_title(change.draft, value)
        # A comma that had two meanings in one language may have one in the other.
        for field in form_of(change.draft, {}).fields.values():
            if field.limits and isinstance(text := field.held_in(document)[1], str) and "," in text:
                field.write(document, text)
    work.study = revised(work.study, document)
    if is_an_example:
        work.saved = digest(work.study)


def _translate_title(draft: Draft, language: str) -> None:
    """If it is an example's own, with whichever product."""
    title, product = str(draft.document.get("title")), draft.product
    for name in EXAMPLES:
        studies = {other: parsed(_example_text(name, other)) for other in LANGUAGES}
        titles = {other: study["title"] for other, study in studies.items()}
        if product and (usual := Draft(studies[language], draft.folder)).kind == draft.kind:
            used = usual.product.name if "use" in usual.product_table else product.name
            titles = {other: text.replace(used, product.name) for other, text in titles.items()}
        if title in titles.values():
            draft.document["title"] = titles[language]
            return


def basis_file(change: Change) -> None:
    path = change.workspace.upload(change.edit["file"])
    basis = find_basis(f"./{path.name}", change.draft.context, folder=path.parent, where=path.name)
    change.document["basis"] = basis.file.plain()


def logo(change: Change) -> None:
    """A study can only name a picture, so this one file goes into the user's folder."""
    workspace = change.workspace
    read_logo(path := workspace.upload(change.edit["file"]), where=())
    made_at(change.document, ("catalogue",))["logo"] = name = workspace.add(path)
    change.tell("logo_kept", name=name, folder=str(workspace.folder))
