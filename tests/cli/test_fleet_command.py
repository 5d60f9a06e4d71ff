import codecs
import csv
import json
import subprocess
import sys
import zipfile
from itertools import product

import docx
import pytest
from python_calamine import CalamineWorkbook

import maut_app
from maut_app.cli.main import main
from maut_app.core.resources import resource

HEAD = "asset,rate,delay_mean,inspection_cost,repair_cost,failure_cost,inspection_downtime,failure_downtime"
THESIS = "0.1,20,20,20,100,0.35,0.5"
STUDY = resource("examples", "ferreira-2008.json")
FREE = ("--downtime-price", "0")


@pytest.fixture
def fleet(tmp_path, capsys):
    def run(text, *arguments, status=0, output="out.csv"):
        (tmp_path / "in.csv").write_bytes(text.encode() if isinstance(text, str) else text)
        run.output = tmp_path / output
        assert (
            main(["fleet", str(tmp_path / "in.csv"), "-o", str(run.output), *map(str, arguments)]) == status
        )
        run.out, run.err = (" ".join(each.split()) for each in capsys.readouterr())
        if status == 0 and output.endswith(".csv"):
            with run.output.open(encoding="utf-8-sig", newline="") as file:
                return list(csv.DictReader(file))
        return None

    return run


def test_a_bad_row_gets_a_note_and_the_rest_go_on_in_order(fleet):
    rows = fleet(
        f"{HEAD},site\nA,{THESIS},007\nB,lots,20,20,20,100,0.35,0.5,x\nC,0.1,0,20,,100,-1,0.5,y\n"
        f"D,0.1,20,9000,20,100,0.35,0.5,z\nE,0.1,20,0,20,100,0,0.5,\nF,{THESIS},w\n",
        *FREE,
    )
    assert list(rows[0]) == [*HEAD.split(","), "site", "interval", "cost", "downtime", "note"]
    a, b, c, d, e, f = rows
    assert (a["site"], a["note"], f["interval"]) == ("007", "", a["interval"])
    assert float(a["interval"]) == pytest.approx(11.45392, abs=5e-6)
    assert (b["interval"], b["cost"], b["rate"]) == ("", "", "lots")
    assert b["note"].startswith('rate: "lots" is not a number')
    for fault in (
        "repair_cost: Is empty",
        "inspection_downtime: Cannot be negative",
        "delay_mean: Must be more",
    ):
        assert fault in c["note"]
    assert (d["interval"], float(d["cost"]), float(d["downtime"])) == ("", 10, 0.05)
    assert "Not worth inspecting" in d["note"]
    assert float(e["interval"]) == 0
    assert "Inspections are free" in e["note"]
    assert "2 rows get no interval" in fleet.err
    assert "Row 3: rate" in fleet.err


def test_each_row_chooses_its_own_kind_of_delay(fleet):
    delays = [
        "20,,",
        ",1,20",
        ",2,22.5675833419",
        "20,2,",
        "20,2,22.57",
        "20,2,40",
        ",2,",
        ",,5",
        ",500,1",
        ",,",
    ]
    head = HEAD.replace("delay_mean", "Delay mean,delay_shape,DELAY_SCALE")
    rows = fleet("\n".join([head, *(f"A,0.1,{each},20,20,100,0.35,0.5" for each in delays)]), *FREE)
    mean, one, scale, by_mean, both = (float(row["interval"]) for row in rows[:5])
    assert mean == one != scale == pytest.approx(by_mean) == pytest.approx(both, rel=1e-3)
    blamed = ["Delay mean", "DELAY_SCALE", "delay_shape", "delay_shape", "Delay mean"]
    assert [(row["interval"], row["note"].partition(":")[0]) for row in rows[5:]] == [("", n) for n in blamed]


def test_totals_compare_the_same_assets_and_rounding_shows_its_loss(fleet):
    text = f"{HEAD},current\nA,{THESIS},48\nB,{THESIS},\nC,{THESIS},never\nD,{THESIS},soon\n"
    a, b, c, d = fleet(text, "--downtime-price", 100, "--round-to", "8,24", "--details")
    assert a["interval"] == b["interval"] == d["interval"] == "24.0"
    assert (b["saving"], float(c["current_cost"])) == ("", 10)
    assert d["note"].startswith("current:")
    exact = fleet(text, "--downtime-price", 100)[0]

    def priced(row, when=""):
        return float(row[f"{when}cost"]) + 100 * float(row[f"{when}downtime"])

    assert a["exact_interval"] == exact["interval"]
    assert float(a["rounding_loss"]) == pytest.approx(priced(a) - priced(exact))
    assert float(a["saving"]) == pytest.approx(priced(a, "current_") - priced(a))
    saving = 8760 * (priced(a, "current_") + 15 - 2 * priced(exact))
    assert f"save {round(saving, -1):,.0f} a year" in fleet.out
    assert "2 assets have no interval for today" in fleet.err


def test_a_study_s_price_gives_its_own_asset_the_study_s_answer_in_any_unit(fleet):
    best = maut_app.solve(maut_app.load(STUDY)).to_dict()["maut"][0]["best"]["decision"]["interval"]
    whose = ("--study", STUDY, "--decision-maker", " profile 1")
    (row,) = fleet(f"{HEAD}\nA,{THESIS}\n", *whose)
    assert float(row["interval"]) == pytest.approx(best, rel=1e-6)
    assert "taken to be in hours, like the study" in fleet.err
    assert "factor of 2" not in fleet.err
    days = f"A,2.4,{20 / 24},20,20,100,{0.35 / 24},{0.5 / 24}\n"
    for head, unit in ((HEAD, ("--time-unit", "day")), (HEAD.replace("_mean", "_mean (days)"), ())):
        (row,) = fleet(f"{head}\n{days}", *whose, *unit)
        assert 24 * float(row["interval"]) == pytest.approx(best, rel=1e-6)
        assert "taken to be" not in fleet.err


def test_an_unsteady_price_comes_with_a_warning_and_its_span(fleet):
    fleet(f"{HEAD}\nA,{THESIS}\n", "--study", STUDY, "--decision-maker", "Profile 2")
    assert "factor of 2" in fleet.err
    assert "the price runs from" in fleet.err


@pytest.mark.parametrize(
    ("head", "arguments", "told"),
    [
        (HEAD.replace("repair_cost", "repairs_costs"), FREE, 'Is "repairs_costs" meant to be "repair_cost"?'),
        (HEAD.replace("delay_mean", "delay_shape"), FREE, '"delay_scale"'),
        (HEAD.replace("_mean", "_mean_days") + " (h)", FREE, "in one unit"),
        (HEAD + " (minutes)", FREE, "is in minutes"),
        (HEAD + " (days)", (*FREE, "--time-unit", "hour"), "in days, not in hours"),
        (HEAD, ("--downtime-price", "-1"), "--downtime-price: Cannot be negative"),
        (HEAD, ("--downtime-price", "nan"), "is not a number"),
        (HEAD, (*FREE, "--round-to", "7,0"), "--round-to: Must be more than zero"),
        (HEAD, (*FREE, "--decision-maker", "A"), "Give --study"),
        (HEAD, ("--study", STUDY), "several decision makers"),
        (HEAD, ("--study", STUDY, "--decision-maker", "Profil 3"), "Did you mean"),
        (HEAD, ("--study", resource("starters", "delay_time.json")), "interview"),
        (HEAD, ("--study", resource("starters", "table.json")), "implies no price"),
    ],
)
def test_refusals(fleet, head, arguments, told):
    fleet(f"{head}\nA,{THESIS}\n", *arguments, status=2)
    assert told in fleet.err
    assert not fleet.output.exists()


def test_a_price_does_not_cross_currencies(fleet, tmp_path):
    study = json.loads(STUDY.read_text(encoding="utf-8")) | {"units": {"currency": "BRL"}}
    (tmp_path / "study.json").write_text(json.dumps(study))
    whose = ("--study", tmp_path / "study.json", "--decision-maker", "Profile 1")
    fleet(f"{HEAD}\nA,{THESIS}\n", *whose, "--currency", "EUR", status=2)
    assert "money is BRL" in fleet.err


@pytest.mark.parametrize(("output", "told"), [("in.csv", "register itself"), ("out.pdf", ".csv or .xlsx")])
def test_the_output_must_be_another_table(fleet, output, told):
    fleet(f"{HEAD}\nA,{THESIS}\n", *FREE, output=output, status=2)
    assert told in fleet.err


def test_text_stays_text_and_no_column_is_lost(fleet):
    text = f'{HEAD},Note\n=1+1,{THESIS},"a, ""b""\nc"\n007,{THESIS},-5\n@x,0.1,20,9000,20,100,0.35,0.5,-\n'
    rows = fleet(text, *FREE)
    assert [row["asset"] for row in rows] == ["'=1+1", "007", "'@x"]
    assert [row["Note_1"] for row in rows] == ['a, "b"\nc', "-5", "-"]
    fleet(text, *FREE, output="out.xlsx")
    head, *cells = CalamineWorkbook.from_path(fleet.output).get_sheet_by_index(0).to_python()
    assert head == list(rows[0])
    assert [row[:2] for row in cells] == [["=1+1", 0.1], ["007", 0.1], ["@x", 0.1]]
    assert [row[9] for row in cells] == [pytest.approx(float(rows[0]["interval"]), rel=1e-15)] * 2 + [""]
    with zipfile.ZipFile(fleet.output) as archive:
        assert b"<f>" not in archive.read("xl/worksheets/sheet1.xml")
    again = fleet(fleet.output.read_bytes(), *FREE, "--where", "asset=007")
    assert [(row["rate"], row["interval"]) for row in again] == [("0.1", rows[1]["interval"])]


def test_the_output_is_written_as_the_register_was(fleet):
    head = (
        "Ativo;Taxa;Alerta médio;Custo da inspeção;Custo do reparo;Custo da falha;Parada inspeção;Parada "
        "falha"
    )
    fleet(f"{head}\nBomba;0,1;20;20;20;100;0,35;0,5\n".encode("cp1252"), *FREE)
    assert fleet.output.read_bytes().startswith(codecs.BOM_UTF8 + head.encode())
    assert b";0,5;11,4539" in fleet.output.read_bytes()
    fleet(f"{HEAD}\nVálvula,{THESIS}\n", *FREE)
    assert fleet.output.read_bytes().startswith(b"asset,")


def test_the_report_says_what_the_terminal_says(fleet, tmp_path):
    register = resource("samples", "simulated-register.csv").read_bytes()
    fleet(register, "--downtime-price", 9600, "--round-to", "7;14;28", "--report", tmp_path / "fleet.docx")
    text = " ".join(docx.Document(tmp_path / "fleet.docx").element.itertext())
    assert fleet.out.partition(" =")[0] in text
    assert "Lost by rounding" in text


def test_a_register_of_nothing_but_bad_rows_still_gets_its_notes(fleet, tmp_path):
    (row,) = fleet(f"{HEAD}\nA,-{THESIS}\n", *FREE, "--round-to", 7, "--report", tmp_path / "fleet.docx")
    assert "negative" in row["note"]
    assert "No asset gets an interval" in fleet.out


def test_a_long_register_gives_each_row_what_it_gets_alone(fleet):
    lines = [f"P-{row},{THESIS}" for row in range(10_002)]
    lines[9000], lines[-1] = "Wrong,x,20,20,20,100,0.35,0.5", f"=A1,{THESIS}"
    rows = fleet("\n".join([HEAD, *lines]), *FREE)
    assert rows[8999:9001] + rows[-2:] == fleet("\n".join([HEAD, *lines[8999:9001], *lines[-2:]]), *FREE)


def test_a_process_of_its_own_gives_the_same_with_parts_of_numpy_put_off(fleet, tmp_path):
    whose = ["--study", str(STUDY), "--decision-maker", "Profile 2"]
    fleet(f"{HEAD}\nA,{THESIS}\n", *whose)
    files = [tmp_path / "in.csv", "-o", tmp_path / "own.csv", "--report", tmp_path / "own.xlsx"]
    subprocess.run(
        [sys.executable, "-m", "maut_app", "fleet", *files, *whose], check=True, capture_output=True
    )
    assert (tmp_path / "own.csv").read_bytes() == fleet.output.read_bytes()


@pytest.mark.parametrize("price", [0, 1e-300, 1e15])
def test_the_most_extreme_figures_get_an_answer(fleet, price):
    ends, delays = ("0", "1e-300", "1e15"), ("0.05,1e-15", "0.05,1e15", "200,1e-15", "200,1e15")
    lines = [",".join(cells) for cells in product("A", ends, delays, *[ends] * 5, ["1e15"])]
    head = HEAD.replace("delay_mean", "delay_shape,delay_scale") + ",current"
    rows = fleet("\n".join([head, *lines]), "--downtime-price", price)
    assert all(float(row["cost"]) >= 0 <= float(row["downtime"]) for row in rows)


def test_a_row_with_a_cell_too_many_does_not_stop_the_rest(fleet):
    good, long, _ = fleet(f"{HEAD}\nA,{THESIS}\nPump,2,{THESIS}\nC,{THESIS}\n", *FREE)
    assert float(good["interval"]) == pytest.approx(11.45392, abs=5e-6)
    assert (long["interval"], long["failure_downtime"]) == ("", "0.35,0.5")
    assert "more cells than the headings" in long["note"]
