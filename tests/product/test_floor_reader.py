"""A floor's tables, as people save them."""

import pandas as pd
import pytest

import spantables
from spantables.messages import Voice
from spantables.reading.frame_cells import Pasted
from spantables.study.floor.reading import read_floor
from tests.support import deck_study, trussed_study

STUDY = spantables.load_study(deck_study(code="nbr8800-2024"))
HEADER = "bay,span_m,width_m,load_kn_m2"


def read(bays, items=None, studies=(STUDY,)):
    return read_floor(Pasted("bays.csv", bays), items and Pasted("items.csv", items), studies)


def problems(*arguments, **more):
    with pytest.raises(spantables.InputError) as raised:
        read(*arguments, **more)
    return raised.value.problems


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER},finishes_kn_m2\nA,3.048,6.096,4.905,0.981",
        "Obra: casa\n\nCômodo;Vão (cm);Largura (mm);Sobrecarga (kgf/m²);Revestimento (kgf/m²)\n"
        "A;304,8;6096;500;100",
        "Bay\tspan_ft\tWidth (in)\tLive load (psf)\tfinishes_psf\r\nA\t10\t240\t102.44305\t20.48861\r\n",
        "Load,Width,Span,Name,Finishes\nkPa,m,ft,,kN/m2\n4.905,6.096,10,A,0.981",
    ],
)
def test_either_language_and_any_unit_give_the_same_bay(text):
    (bay,) = read(text).bays
    assert (bay.name, bay.count) == ("A", 1)
    found = bay.span_m, bay.width_m, bay.load_kn_m2, bay.studies[0].grid["finishes_kn_m2"]
    assert found == pytest.approx((3.048, 6.096, 4.905, 0.981), rel=1e-6)


def test_runs_keep_the_order_of_their_rows_and_options_may_be_in_portuguese():
    floor = read(
        "Painel;Vão;Largura;Carga;Faixa;Contínua\n"
        "A1;3;6;2;a;Sim\nX;3;6;2;-;\nA2;2,5;6;2;A;\nB1;3;6;2;B;não\nB2;3;5;2;B;"
    )
    runs = [([bay.name for bay in run.bays], run.continuous) for run in floor.runs]
    assert runs == [(["A1", "A2"], True), (["X"], False), (["B1", "B2"], False)]


def test_every_fault_of_both_tables_is_told_at_once_with_its_row_and_column():
    found = problems(
        f"{HEADER},count,fck_mpa\nA,3000,6,3,1,\nB,3,six,3,1.5,\nb,3,6,,1,900\nC,3,6,3,1,",
        "bay,kind,value_kn,at_m\nZ,point,5,1\nC,pont,5,1\nC,point,5,4.5\nC,line-across,5,1",
    )
    places = [tuple(text.split(": ")[:2]) for text in found]
    expected = [(2, "span_m"), (3, "width_m"), (3, "count"), (4, "load_kn_m2"), (4, "bay"), (4, "fck_mpa")]
    expected = [("bays", *each) for each in expected]
    expected += [("items", *each) for each in ((2, "bay"), (3, "kind"), (4, "at_m"), (5, "value_kn"))]
    assert [(place, column.split()[0]) for place, column in places] == [
        (f"{file}.csv, line {line}", column) for file, line, column in expected
    ]
    assert "if it is in mm, write 3" in found[0]


def test_a_fault_is_worded_in_the_units_and_the_language_of_its_reader():
    with pytest.raises(spantables.InputError) as raised:
        read("bay,span_ft,width_ft,load_psf\nA,100,20,50")
    text = raised.value.messages[0].worded(Voice("pt"))
    assert text.startswith("bays.csv, linha 2: span_ft: 100") and " ft" in text


@pytest.mark.parametrize(
    ("columns", "first", "second", "third", "column"),
    [
        ("continuous", "yes", "no", "", "continuous"),
        ("count", "1", "2", "1", "count"),
        ("cantilever_m,top_steel_mm2_m", ",", "1,300", ",", "cantilever_m"),
        ("continuous,depth_mm", "yes,", "yes,160", "yes,", "depth_mm"),
        ("slab_spans,top_steel_mm2_m", ",", "3,300", ",", "slab_spans"),
    ],
)
def test_a_run_that_cannot_be_built_as_written_is_refused(columns, first, second, third, column):
    rows = "\n".join(f"{n},3,6,2,R,{cells}" for n, cells in enumerate((first, second, third)))
    (problem,) = problems(f"{HEADER},run,{columns}\n{rows}")
    assert problem.startswith(f"bays.csv, line 3: {column}: ")


def test_a_misspelt_column_is_refused_and_a_foreign_one_is_named():
    assert "did you mean finishes_kn_m2" in problems(f"{HEADER},finshes_kn_m2\nA,3,6,2,2")[0]
    with pytest.warns(spantables.SpantablesWarning, match="'Remarks' is not known"):
        assert read(f"{HEADER},Remarks\nA,3,6,2,by the stairs").unread == ("Remarks",)


def test_a_column_goes_to_the_studies_that_have_its_input():
    text, ribbed = f"{HEADER},camber_ratio\nA,3,6,2,350", spantables.load_study(trussed_study())
    (bay,) = read(text, studies=(STUDY, ribbed)).bays
    assert [study.grid.get("camber_ratio") for study in bay.studies] == [None, 350]
    assert problems(text)[0].startswith("bays.csv, line 2: camber_ratio")


def test_a_workbooks_second_sheet_holds_the_items_and_no_sheet_is_passed_over_in_silence(tmp_path):
    items = {"Painel": [1, 1], "Tipo": ["Concentrada", "abertura"], "Valor": [5, None]}
    items |= {"Comprimento (cm)": [10, 40], "Largura (cm)": [10, 25], "Duração": ["permanente", None]}
    with pd.ExcelWriter(path := tmp_path / "obra.xlsx") as book:
        pd.DataFrame({"Notas": ["Revisão 2"]}).to_excel(book, sheet_name="Capa", index=False)
        pd.DataFrame(items).to_excel(book, sheet_name="Cargas", index=False)
        pd.DataFrame({"Painel": [1], "Vão": [3], "Largura": [6], "Carga": [2]}).to_excel(book, index=False)
    with pytest.warns(spantables.SpantablesWarning, match="'Capa'.*not read"):
        (bay,) = read_floor(path, None, [STUDY]).bays
    assert (bay.loads[0].value_kn, bay.loads[0].is_permanent, bay.openings[0].width_mm) == (5, True, 250)


def test_the_limits_on_rows_and_items_are_stated():
    assert "limit of 5000" in problems("\n".join([HEADER, *(f"B{n},3,6,2" for n in range(5001))]))[0]
    assert "limit of 20 items" in problems(f"{HEADER}\nA,3,6,2", "bay,kind,value_kn" + "\nA,point,1" * 21)[0]
