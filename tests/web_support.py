"""The page's server, called as the browser calls it, but in this process."""

import html
import json
import re
import tomllib

from spantables.web import answers
from spantables.web.draft import Draft
from spantables.web.form.whole import form_of
from spantables.web.workspace import Workspace


def words(markup):
    """What a reader sees of it."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def cells(markup):
    return [json.loads(html.unescape(found)) for found in re.findall(r"data-cell=\"(.*?)\"", markup)]


class Session:
    def __init__(self, folder):
        (folder / "scratch").mkdir()
        self.workspace, self.work, self.picks = Workspace(folder, folder / "scratch"), {}, {}

    def do(self, action, **more):
        edit = {"do": action, "sure": True, **more}
        self.last = answers.edited(self.workspace, {**self.work, "edits": [edit]})
        self.work, self.picks = self.last["work"], self.last.get("picks", self.picks)
        return self.last

    def set(self, path, value, **more):
        return self.do("set", path=path, value=value, **more)

    def upload(self, path):
        return self.workspace.receive(path.name, path.read_bytes())

    def give(self, tab, *paths):
        return self.do("files", tab=tab, files=[self.upload(path) for path in paths])

    def view(self, name, **picks):
        return answers.viewed(self.workspace, {**self.work, "view": name, "picks": self.picks | picks})[
            "html"
        ]

    def said_at(self, path):
        return words(re.search(rf'id="said.{re.escape(path)}">(.*?)</div>', self.last["html"], re.S)[1])

    @property
    def stopping(self):
        return re.search(r'id="stopping">(.*?)<div id="unattached"', self.last["html"], re.S)[1]

    @property
    def text(self):
        return self.work["study"]

    @text.setter
    def text(self, text):
        self.work["study"] = text

    @property
    def document(self):
        return tomllib.loads(self.text)

    def fields(self):
        return form_of(Draft(self.document, self.workspace.folder), {}).fields
