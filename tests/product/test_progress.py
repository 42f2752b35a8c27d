"""Long work tells how far it is, stops when it is cancelled, and blocks no other work."""

import io
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import get_args
from zipfile import ZipFile

import pdfplumber
import pytest
from reportlab import rl_config

import spantables
from spantables.cli import progress as terminal
from spantables.report.page import parts
from spantables.report.page.pdf import as_pdf
from spantables.report.wording import Wording, topic
from spantables.runtime.archive import write_zip
from spantables.runtime.progress import Stage, counted
from spantables.runtime.stopping import Cancelled, Watcher, watched_by
from tests.support import deck_study


class Recorder(Watcher):
    def __init__(self, cancel_in=None):
        super().__init__()
        self.seen, self.cancel_in = {}, cancel_in

    def report(self, stage, done, total):
        self.seen.setdefault(stage, []).append((done, total))
        self.cancelled = stage == self.cancel_in and done > 0


@pytest.fixture(scope="module")
def result():
    study = deck_study(span_m=[2, 3], depth_mm=[120, 140], fck_mpa=[25, 30, 35])
    return spantables.evaluate(study | {"catalogue": {"chapters": ["contents"]}})


def test_a_pdf_counts_its_pages(result, tmp_path):
    with watched_by(watcher := Recorder()):
        (path,) = spantables.write_catalogue(result, tmp_path, formats="pdf")
    with pdfplumber.open(path) as pdf:
        assert watcher.seen["pages"] == [(done, len(pdf.pages)) for done in range(len(pdf.pages) + 1)]
    assert list(watcher.seen) == ["tables", "layout", "pages", "saving"]


def test_a_csv_counts_its_rows(result, tmp_path, monkeypatch):
    monkeypatch.setattr("spantables.report.catalogue.csv_files._BLOCK", 4)
    with watched_by(watcher := Recorder()):
        spantables.write_catalogue(result, tmp_path, formats="csv")
    assert watcher.seen["rows"][:4] == [(0, 12), (4, 12), (8, 12), (12, 12)]


@pytest.mark.parametrize(
    ("kind", "stage"), [("pdf", "pages"), ("csv", "rows"), ("xlsx", "rows"), ("html", "selector")]
)
def test_each_writer_stops_at_the_step_where_it_is_cancelled(result, tmp_path, kind, stage):
    with pytest.raises(Cancelled), watched_by(watcher := Recorder(cancel_in=stage)):
        spantables.write_catalogue(result, tmp_path, formats=kind)
    assert len(watcher.seen[stage]) == 2 and not list(tmp_path.iterdir())


def test_zipping_counts_megabytes(tmp_path):
    (file := tmp_path / "loads.csv").write_bytes(data := b"12345" * 500_000)
    with watched_by(watcher := Recorder()):
        write_zip([file], tmp_path / "all.zip")
    assert watcher.seen == {"zipping": [(0, 3), (1, 3), (2, 3), (3, 3)]}
    with ZipFile(tmp_path / "all.zip") as archive:
        assert archive.read("loads.csv") == data and archive.infolist()[0].compress_size < 10**5


def test_the_searches_count_their_parts():
    study = deck_study(span_m=[2, 3], depth_mm=[120, 140])
    for stage, search in (
        ("spans", lambda: spantables.evaluate(study)),
        ("computing", lambda: spantables.optimise(study, 2.5, 3)),
        ("computing", lambda: spantables.unshored(study)),
    ):
        with watched_by(watcher := Recorder()):
            search()
        assert watcher.seen[stage][:2] == [(0, 1), (1, 1)]


@pytest.mark.parametrize(("outer", "totals"), [(2, [2, 2, 2]), (1, [1, 3, 3, 3, 3, 1])])
def test_of_nested_loops_the_outer_is_told_unless_it_has_one_step(outer, totals):
    with watched_by(watcher := Recorder()):
        for _ in counted(range(outer), "computing"):
            list(counted(range(3), "computing"))
    assert [total for _, total in watcher.seen["computing"]] == totals and not watcher.loops


def test_every_stage_has_its_words():
    assert set(topic("progress")) == set(get_args(Stage))


@pytest.mark.parametrize(
    ("language", "is_terminal", "words"),
    [("en", True, "page 300 of 943"), ("pt", True, "página 300 de 943"), ("en", False, "")],
)
def test_a_terminal_shows_one_line_and_erases_it(monkeypatch, language, is_terminal, words):
    monkeypatch.setattr(sys, "stderr", screen := io.StringIO())
    monkeypatch.setattr(screen, "isatty", lambda: is_terminal)
    monkeypatch.setattr(terminal, "_QUIET_FOR", 0)
    monkeypatch.setattr(terminal, "_REDRAWN_AFTER", 0)
    with watched_by(terminal.ProgressLine(lambda: language)):
        list(counted(range(943), "pages"))
    shown = screen.getvalue()
    assert words in shown and "\n" not in shown and bool(shown) == is_terminal
    assert not shown.removesuffix("\r").rpartition("\r")[2].strip()


def test_a_pdf_that_is_being_written_blocks_no_other():
    def document(text, meanwhile=lambda pen: None):
        plot = parts.Plot(lambda figure: figure.text(0.5, 0.5, text), 40)
        return parts.Document(text, Wording(), [parts.Paragraph(text), parts.Sketch(meanwhile, 9), plot])

    usual, others = rl_config.useA85, []
    with ThreadPoolExecutor(1) as thread:
        first = as_pdf(
            document("Aço", lambda _: others.append(thread.submit(as_pdf, document("γ")).result(30)))
        )
    assert [first, *others] == [as_pdf(document("Aço")), as_pdf(document("γ"))]
    assert rl_config.useA85 == usual
