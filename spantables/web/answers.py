"""The page's answers. Each takes the study's text from the browser, and keeps nothing."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from spantables.api.examples import DEFAULT_EXAMPLE
from spantables.inputs import inputs_of
from spantables.reading.dxf_file import UNITS
from spantables.report.labels import input_name
from spantables.report.page.style import Palette
from spantables.report.wording import topic
from spantables.web.draft import Draft, parsed
from spantables.web.edits import Editor
from spantables.web.form.field import path_of
from spantables.web.form.typed import shown
from spantables.web.form.whole import form_of
from spantables.web.notices import STUDY, Notice, noticing
from spantables.web.remarks import Remarks, as_sentence, in_words, with_labels
from spantables.web.sketch import product_sketch
from spantables.web.study_text import as_text
from spantables.web.views import catalogue, compare, find, sheet, tests
from spantables.web.views.downloads import WRITERS
from spantables.web.views.question import Question
from spantables.web.workspace import Workspace, plain_name

Json = dict[str, Any]
# By name: the function, and its template.
VIEWS: Mapping[str, tuple[Callable[[Question], Json], str]] = {
    "tables": (catalogue.tables, "catalogue"),
    "section": (catalogue.section, "catalogue"),
    "basis": (catalogue.basis, "catalogue"),
    "find": (find.find, "find"),
    "tests": (tests.tests, "tests"),
    "compare": (compare.compare, "compare"),
    "sheet": (sheet.sheet, "sheet"),
}


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader("spantables.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )


def rendered(template: str, **values: Any) -> str:
    return _templates().get_template(f"{template}.html").render(values)


def edited(workspace: Workspace, request: Json) -> Json:
    """The study after the request's edits, and the page around the view. With no study, the example."""
    text, edits, told = request.get("study") or "", request.get("edits", []), list[tuple[Notice, str]]()
    with workspace.confined():
        editor = Editor({}, workspace)
        with noticing():
            editor.document = parsed(text)
        if not editor.document:
            language = "pt" if str(request.get("language")).startswith("pt") else "en"
            edits = [{"do": "example", "name": DEFAULT_EXAMPLE, "language": language}, *edits]
        for edit in edits:
            with noticing() as heard:
                editor.apply(edit)
            told += [(notice, edit.get("path", "")) for notice in heard]
        draft, study = Draft(editor.document, workspace.folder), None
        with noticing() as heard:
            study = draft.study()
        with noticing():  # the draft reads the product again
            files = workspace.listed()
            form, sketch = form_of(draft, files, study), product_sketch(draft)
    w, palette = draft.w, Palette(draft.shown.colour)
    remarks = Remarks(form, w, workspace)
    for notice, path in (*told, *((notice, "") for notice in heard)):
        remarks.add(notice, path, stops=notice in heard)
    span, load = find.USUAL[w.units]
    html = rendered(
        "frame",
        w=w,
        draft=draft,
        form=form,
        remarks=remarks,
        sketch=Markup(sketch),
        is_valid=study is not None,
        examples=[key.removeprefix("example_") for key in topic("web") if key.startswith("example_")],
        studies=files.get("study", []),
        folder=workspace.folder,
        usual={"span": shown(w.converted("span_m", span), w), "load": shown(round(w.in_load_unit(load)), w)},
        fits={
            keys: ", ".join(input_name(w, key) for key in keys.split(","))
            for keys in compare.FITS
            if keys.split(",")[0] in draft.context.inputs
        },
        example_tests=tests.EXAMPLE,
        dxf_units=UNITS,
        path_of=path_of,
    )
    title = str(study.title if study else draft.document.get("title", ""))
    return {
        "study": as_text(draft.document) if edits else text,
        "html": html,
        "valid": study is not None,
        "language": w.locale,
        "title": title,
        "file": plain_name(re.sub(r"\W+", "-", title.lower()).strip("-")[:60] or "study") + ".toml",
        "colours": {"band": palette.band, "accent": palette.accent, "tint": palette.tint},
    }


def _question(workspace: Workspace, draft: Draft, request: Json) -> Question:
    with noticing() as heard:  # the form shows the study's own warnings
        return Question(draft, draft.study(), request.get("asked", {}), workspace)
    raise heard.error()


def _worded(notices: Iterable[Notice], draft: Draft, workspace: Workspace) -> Iterator[Notice]:
    """In a message about a file, a key is the name of a column, and stays."""
    names = {key: input_name(draft.w, key) for key in inputs_of(draft.code, draft.system)}
    for message, is_error in notices:
        text = in_words(message, draft.w, workspace)
        yield Notice(as_sentence(with_labels(text, names)) if message.startswith(STUDY) else text, is_error)


def viewed(workspace: Workspace, request: Json) -> Json:
    view, template = VIEWS[request["view"]]
    draft, answer = Draft(parsed(request["study"]), workspace.folder), {}
    with workspace.confined(), noticing() as heard:
        answer = view(_question(workspace, draft, request))
    notices = list(_worded(heard, draft, workspace))
    return {"html": rendered(template, w=draft.w, answer=answer, notices=notices)}


def downloaded(workspace: Workspace, request: Json) -> Json:
    write, draft = WRITERS[request["file"]], Draft(parsed(request["study"]), workspace.folder)
    answer: Json = {}
    with workspace.confined(), noticing() as heard, TemporaryDirectory(dir=workspace.scratch) as folder:
        path = write(_question(workspace, draft, request), Path(folder))
        answer = {"name": path.name, "base64": b64encode(path.read_bytes()).decode()}
    return answer | {"html": rendered("notices", w=draft.w, notices=_worded(heard, draft, workspace))}


def saved(workspace: Workspace, request: Json) -> Json:
    """A file that exists is replaced only if the request names it as the one to replace."""
    draft = Draft(parsed(request["study"]), workspace.folder)
    name = plain_name(request["name"]).removesuffix(".toml") + ".toml"
    if workspace.holds(name) and request.get("replace") != name:
        return {"exists": name, "message": draft.w("web.exists", name=name)}
    with workspace.confined(), noticing() as heard:
        workspace.write(name, request["study"].encode())
        return {"saved": name, "message": draft.w("web.saved", path=str(workspace.folder / name))}
    return {"message": " ".join(notice.text for notice in _worded(heard, draft, workspace))}
