"""The page's answers. Each takes the work from the browser, and keeps nothing."""

import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from markupsafe import Markup

from spantables.api.examples import DEFAULT_EXAMPLE
from spantables.errors import InputError
from spantables.reading.text import MEGABYTE, read_text
from spantables.report.page.style import Palette
from spantables.report.wording import topic
from spantables.web import origin
from spantables.web.draft import Draft, parsed
from spantables.web.edits import applied
from spantables.web.edits.change import NeedsConsent
from spantables.web.edits.studies import EXAMPLES, as_far_as_readable
from spantables.web.form.grid import ask_for_the_basis
from spantables.web.form.whole import form_of
from spantables.web.notices import Notice, noticing
from spantables.web.remarks import Remark, Remarks
from spantables.web.rendering import rendered
from spantables.web.sketch import product_sketch
from spantables.web.views.tabs import VIEWS, WRITERS, asked_fields, question_of, tabs_of
from spantables.web.voice import PageVoice
from spantables.web.work import Work, digest
from spantables.web.workspace import Workspace, listed, plain_name

Json = dict[str, Any]
_MOST_TOLD = 6  # of one edit; a file of the wrong kind has a fault on every line


def edited(workspace: Workspace, request: Json) -> Json:
    """The work after the request's edits, and the page around the view. With no study, the example.

    While a view is `shown`, it comes first: after an edit with nothing to tell, a valid study has no page.
    """
    work, edits, answer = Work.of(request), request.get("edits", []), Json()
    told: list[tuple[Notice, str]] = []
    if not (edits or as_far_as_readable(work)) or not work.study:
        language = "pt" if str(request.get("language")).startswith("pt") else "en"
        edits = [{"do": "example", "name": DEFAULT_EXAMPLE, "language": language, "sure": True}, *edits]
    with workspace.confined():
        for edit in edits:
            with noticing() as heard:
                try:
                    change = applied(edit, work, workspace)
                except NeedsConsent:
                    answer["consent"] = edit
                    break
                work = change.work
                answer |= change.show
                heard += [Notice(message, True) for message in change.refusals]
            told += [(notice, edit.get("path", "")) for notice in heard[:_MOST_TOLD]]
        if request.get("shown") and not (told or answer) and _is_valid(work, workspace):
            return {"work": asdict(work), "valid": True}
        return answer | _page(work, told, workspace)


def _is_valid(work: Work, workspace: Workspace) -> bool:
    with noticing():
        return bool(Draft(parsed(work.study), workspace.folder).study())
    return False


def _page(work: Work, told: Iterable[tuple[Notice, str]], workspace: Workspace) -> Json:
    draft, study = Draft(as_far_as_readable(work), workspace.folder), None
    with noticing() as heard:
        study = draft.study()
        ask_for_the_basis(study)
    with noticing():  # the draft reads the product again
        files = listed(workspace.folder)
        form, sketch = form_of(draft, files, study), product_sketch(draft)
        asked = {name: asked_fields(name, draft, work) for name in ("drawing", *VIEWS)}
    remarks = Remarks(form, draft, workspace, asked["drawing"])
    for notice, path in told:
        remarks.add(notice, draft.kind if path.startswith("asked.drawing") else path, stops=False)
    for notice in heard:
        remarks.add(notice, stops=True)
    faults = {
        field.path: (remarks.of_fault(fault),)
        for name, fields in asked.items()
        for field in fields
        if (fault := field.fault(work.asked.get(name, {})))
    }
    html = rendered(
        "frame",
        w=draft.w,
        draft=draft,
        form=form,
        remarks=remarks,
        tabs=tabs_of(draft),
        asked=asked,
        faults=faults,
        borrowed=origin.count_borrowed(draft.product_table),
        sketch=Markup(sketch),
        is_valid=study is not None,
        stages={"waiting": draft.w("web.waiting"), "": draft.w("web.working")}
        | {stage: draft.w.template(f"progress.{stage}") for stage in topic("progress")},
        examples=EXAMPLES,
        studies=files.get("study", []),
        folder=workspace.folder,
    )
    title, palette = (
        str(study.title if study else draft.document.get("title", "")),
        Palette(draft.shown.colour),
    )
    by_title = plain_name(re.sub(r"\W+", "-", title.lower()).strip("-")[:60] or "study") + ".toml"
    return {
        "work": asdict(work),
        "study": work.study,
        "digest": digest(work.study),
        "html": html,
        "valid": study is not None,
        "language": draft.w.locale,
        "title": title,
        "file": work.file or by_title,
        "colours": {"band": palette.band, "accent": palette.accent, "tint": palette.tint},
    }


def _worded(notices: list[Notice], tab: str, draft: Draft, work: Work, workspace: Workspace) -> list[Remark]:
    if not notices:
        return []
    with workspace.confined(), noticing():
        remarks = Remarks(form_of(draft, {}), draft, workspace, asked_fields(tab, draft, work))
    return [remarks.worded(notice) for notice in notices]


def viewed(workspace: Workspace, request: Json) -> Json:
    tab, work, answer = VIEWS[request["view"]], Work.of(request), Json()
    draft = Draft(parsed(work.study), workspace.folder)
    with workspace.confined(), noticing() as heard:
        answer = tab.view(question_of(tab.name, draft, work, workspace, request.get("picks")))
    notices = _worded(heard, tab.name, draft, work, workspace)
    return {"html": rendered(tab.template, w=draft.w, answer=answer, notices=notices)}


def downloaded(workspace: Workspace, request: Json) -> Json:
    """The file lies at `path` until its job is dropped."""
    (tab, write), work, answer = WRITERS[request["download"]], Work.of(request), Json()
    draft = Draft(parsed(work.study), workspace.folder)
    with workspace.confined(), noticing() as heard, TemporaryDirectory(dir=workspace.scratch) as folder:
        path = write(question_of(tab.name, draft, work, workspace, request.get("picks")), Path(folder))
        keep = shutil.move if path.is_relative_to(folder) else shutil.copyfile
        answer = {"name": path.name, "path": Path(keep(path, workspace.new_download()))}
    notices = _worded(heard, tab.name, draft, work, workspace)
    return answer | {"html": rendered("notices", w=draft.w, notices=notices)}


def saved(workspace: Workspace, request: Json) -> Json:
    """It replaces the study's own file if nobody else has changed that, and another only if told to."""
    work = Work.of(request)
    w = Draft(parsed(work.study), workspace.folder).w
    if not request["name"].removesuffix(".toml").strip(" ."):
        return {"message": w("web.no_name")}
    name = plain_name(request["name"]).removesuffix(".toml") + ".toml"
    with workspace.confined(), noticing() as heard:
        if workspace.holds(name) and request.get("replace") != name and not _is_own(name, work, workspace):
            return {"exists": name, "message": w("web.exists", name=name)}
        workspace.write(name, work.study.encode())
        message = w("web.saved", path=str(workspace.folder / name))
        return {"file": name, "saved": digest(work.study), "message": message}
    return {"message": " ".join(PageVoice(w).plain(notice.message) for notice in heard)}


def _is_own(name: str, work: Work, workspace: Workspace) -> bool:
    with suppress(InputError):
        return (
            name == work.file
            and digest(read_text(workspace.in_folder(name), max_bytes=MEGABYTE)) == work.saved
        )
    return False
