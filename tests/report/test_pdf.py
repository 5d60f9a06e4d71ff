import io
import json
import re
from collections import Counter
from functools import cache

import numpy as np
import pytest
from pypdf import PdfReader

import maut_app
from maut_app.charts.chart import Chart, Line, Panel
from maut_app.core.progress import Cancelled, watched_by
from maut_app.core.resources import resource
from maut_app.narrative.interview.questions import log_table
from maut_app.narrative.table import Table
from maut_app.report.building import build_report
from maut_app.report.content import (
    Facts,
    Figure,
    Figures,
    Listing,
    Notice,
    Paragraph,
    Report,
    Section,
    Signatures,
)
from maut_app.report.export import export_report, preview
from maut_app.report.pdf import to_pdf, to_pictures
from maut_app.report.typesetter import Job, typeset
from maut_app.study.file import fingerprint
from maut_app.study.schema import Study
from maut_app.version import VERSION
from tests.support.people import Respondent, independent_person


def example(name, **changes):
    return json.loads(resource("examples", f"{name}.json").read_text("utf-8")) | changes


def ferreira(*people, **changes):
    data = example("ferreira-2008", **changes)
    return data | {"decision_makers": [data["decision_makers"][number] for number in people]}


def solved(data):
    return maut_app.solve(Study.parse(data))


def read(solution, decision_maker=None):
    return PdfReader(io.BytesIO(to_pdf(build_report(solution, decision_maker))))


def texts(pdf):
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


@cache
def interviewed():
    study = Study.parse(example("cooling-pumps"))
    interview = maut_app.Interview(study, "Planner")
    Respondent(independent_person(np.random.default_rng(1), 0.7), study).finish(interview)
    return interview.study


@cache
def full_report():
    return read(maut_app.solve(interviewed()))


def test_page_one_has_the_published_interval_its_saving_and_room_to_sign():
    data = ferreira(0)
    data["model"]["intervals"]["current"] = 48
    solution = solved(data)
    result = solution.to_dict()
    best, today = result["maut"][0]["best"]["consequences"], result["current"]["consequences"]
    first = texts(read(solution))[0]
    for expected in (
        "How often should we inspect?",
        "Every 16.3 hours",
        f"R$ {round(8760 * best['cost'], -1):,.0f} a year",
        f"{8760 * best['downtime']:.1f} hours a year",
        "15.2 to 17.5 hours is nearly as good",
        "MAUT and PROMETHEE nearly agree",
        "Signature and date",
    ):
        assert expected in first
    saving = round(8760 * (today["cost"] - best["cost"]), -1)
    assert re.search(rf"R\$ {saving:,.0f} \(\d+%\) less than today", first)


def test_every_page_has_the_version_the_hash_and_its_number():
    pages = texts(full_report())
    for number, page in enumerate(pages, 1):
        assert f"MAUT Workbench {VERSION}" in page
        assert fingerprint(interviewed()) in page
        assert f"Page {number} of {len(pages)}" in page


def test_it_is_a4_pdf_a_in_the_products_typeface_with_vector_charts():
    pdf = full_report()
    assert re.search(rb"pdfaid:part\W+2", pdf.root_object["/Metadata"].get_data())
    assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in pdf.pages} == {(595, 842)}
    assert not any(page.images for page in pdf.pages)
    fonts = {font["/BaseFont"] for page in pdf.pages for font in page["/Resources"]["/Font"].values()}
    assert all("Inter" in font for font in fonts)
    first = pdf.pages[0]
    forms = first["/Resources"].get("/XObject", {}).values()
    drawing = first.get_contents().get_data() + b"".join(form.get_object().get_data() for form in forms)
    assert len(re.findall(rb"\d c\b", drawing)) > 500


def test_the_sections_come_in_order_and_hold_every_answer():
    pdf = full_report()
    assert [each.title for each in pdf.outline if not isinstance(each, list)][1:] == [
        "Inputs and assumptions",
        "The trade-off",
        "Preferences",
        "The ranking",
        "How sure it is",
        "Every question and answer",
    ]
    before, log = " ".join(texts(pdf)).split("Every question and answer")
    assert "Additive independence Does not hold" in before
    assert "Cost has the scaling constant" in before
    solution = maut_app.solve(interviewed())
    rows = log_table(solution.people[0].assessment, solution.space).rows()
    assert len(rows) == len(interviewed().person("Planner").interview.log)
    for row in rows:
        assert "".join(cell.text for cell in row).replace(" ", "") in log.replace(" ", "")


def test_markup_in_names_stays_text():
    markup = r'#panic() $x_1$ <b> =1+1 *a* @b \ "c" ] // -> --'
    data = ferreira(0, title=markup)
    data["decision_makers"][0]["name"] = data["model"]["defects"][0]["name"] = markup
    data["units"]["currency"] = "$^{<&"
    pdf = read(solved(data))
    first, second, *_ = texts(pdf)
    assert first.count(markup) == 2
    assert markup in second
    assert pdf.metadata.title == markup


def test_a_letter_that_no_font_has_becomes_a_box():
    assert "Bombas ação Насос □" in texts(read(solved(ferreira(title="Bombas ação Насос \U00050000"))))[0]


def test_the_named_person_leads_and_the_others_are_said_to_differ():
    first = texts(read(solved(ferreira(0, 1)), "Profile 2"))[0]
    assert "Every 23.8 hours" in first
    assert "The choice of Profile 2 leads" in first
    assert "Profile 1 differs, and would choose every 16.3 hours" in first
    assert "close rival" in first


def test_page_one_says_so_when_the_named_person_has_no_ranking():
    data = ferreira(0)
    data["decision_makers"].append({"name": "Planner"})
    first = texts(read(solved(data), "Planner"))[0]
    assert "The choice of Profile 1 leads" in first
    assert "Planner has given no preferences yet" in first


def unfinished():
    data = interviewed().plain()
    del data["decision_makers"][0]["interview"]["log"][14:]
    return data


def with_model(data, **changes):
    return data | {"model": data["model"] | changes}


@pytest.mark.parametrize(
    ("make", "on_page_one", "later"),
    [
        (lambda: example("cooling-pumps"), "Interval decided on", "Bearing wear"),
        (lambda: ferreira(units={}), "By PROMETHEE alone", "How PROMETHEE was set"),
        (unfinished, "unfinished after 14 answers", "Every question and answer"),
        (lambda: with_model(interviewed().plain(), inspection_cost=400), "out of date", "Final check"),
        (lambda: with_model(ferreira(0), intervals={"min": 40, "max": 200}), "Every 40 hours", "nothing to"),
        (
            lambda: with_model(ferreira(0), intervals={"min": 1, "max": 100.999, "step": 0.001}),
            "Every 16.3 hours",
            "of 100,000 rows are shown",
        ),
    ],
    ids=["no preferences", "PROMETHEE only", "unfinished", "out of date", "no conflict", "100,000"],
)
def test_every_state_of_a_study_has_a_report(make, on_page_one, later):
    first, *rest = texts(read(solved(make())))
    assert on_page_one in first
    assert "Signature and date" in first
    assert later in " ".join(rest)


def test_contradictions_are_listed_with_whether_they_were_kept():
    interview, rng = maut_app.Interview(Study.parse(example("cooling-pumps")), "P"), np.random.default_rng(0)
    while not interview.assessment.contradictions:
        if interview.question is None:
            interview = maut_app.Interview(Study.parse(example("cooling-pumps")), "P")
        interview.answer(str(rng.choice(["left", "right"])))
    clash = interview.assessment.contradictions[0]

    def notices():
        sections = build_report(maut_app.solve(interview.study)).sections
        blocks = [block for section in sections for block in section.blocks if isinstance(block, Notice)]
        return {block.title: block.items for block in reversed(blocks)}

    assert notices()["A contradiction, not resolved"][0].startswith(f"Answer {clash.entries[0] + 1}:")
    interview.keep(clash)
    assert "A contradiction, kept after review" in notices()


def text_places(page):
    """Where each piece of text starts, in points from the bottom left corner."""
    places = []

    def visit(text, page_matrix, text_matrix, *_):
        if text.strip():
            a, b, c, d, e, f = page_matrix
            x, y = text_matrix[4:]
            places.append((text, a * x + c * y + e, b * x + d * y + f))

    page.extract_text(visitor_text=visit)
    return places


def test_long_names_and_many_warnings_stay_on_the_page_and_no_warning_is_lost():
    data = with_model(
        ferreira(0, 1, title="W" * 200), inspection_downtime=3, intervals={"values": [2, 12, 99]}
    )
    data["model"]["defects"][0] |= {"failure_downtime": 60, "failure_cost": 22, "name": "line\n" * 40}
    for person, letter in zip(data["decision_makers"], "MW", strict=True):
        person["name"] = letter * 200
    solution = solved(data)
    pdf = read(solution)
    first, second, *_ = texts(pdf)
    assert len(solution.warnings) > 8
    assert f"{len(solution.warnings) - 4} more under “All warnings”" in first
    assert "Signature and date" in first
    assert all(" ".join(warning.split()) in second for warning in solution.warnings)
    title = [(x, y) for text, x, y in text_places(pdf.pages[0]) if set(text.strip()) == {"W"} and y > 740]
    assert len({round(y) for _, y in title}) >= 3
    assert max(x for x, _ in title) < 545


def test_a_single_page_shrinks_rather_than_overruns():
    blocks = [Notice("Warnings", [f"Warning {n}." for n in range(90)]), Signatures("Decided", (), ["Chair"])]
    pdf = PdfReader(io.BytesIO(to_pdf(Report("Title", "P", "0", [Section("s", "Q", blocks, one_page=True)]))))
    (page,) = pdf.pages
    heights = {text.strip(" •\n"): y for text, _, y in text_places(page)}
    assert heights["Warning 89."] > heights["Decided"] + 10


def test_the_preview_has_the_pages_of_the_pdf():
    pages = preview(build_report(maut_app.solve(interviewed())), ppi=20)
    assert len(pages) == len(full_report().pages)
    assert all(page.startswith(b"\x89PNG") for page in pages)


def test_a_long_preview_is_cut_and_its_later_rows_are_never_made():
    made = []
    short = Table.of(["Row"], [["text"]])
    table = Table(short.columns, 100_000, lambda row: made.append(row) or short.row(0))
    assert len(to_pictures(Report("T", "P", "0", [Section("s", "S", [Listing(table)])]), 10, 3)) == 3
    assert len(made) < 200


def test_an_unknown_suffix_or_person_names_the_cure(tmp_path):
    solution = solved(ferreira(0))
    with pytest.raises(maut_app.StudyError, match=r"report\.txt: .* with \.pdf"):
        export_report(solution, tmp_path / "report.txt")
    with pytest.raises(maut_app.StudyError, match='Did you mean "Profile 1"'):
        export_report(solution, tmp_path / "report.pdf", "profil 1")
    with pytest.raises(maut_app.StudyError, match="leave the name out"):
        build_report(solved(ferreira()), "Planner")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("at_share", [0.0, 0.5, 1.0])
def test_cancelling_keeps_the_old_file(tmp_path, at_share):
    def watcher(share):
        if share is not None and share >= at_share:
            raise Cancelled

    solution, path = solved(ferreira()), tmp_path / "report.PDF"
    path.write_bytes(b"old")
    with watched_by(watcher), pytest.raises(Cancelled):
        export_report(solution, path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_a_failure_to_write_passes_through(tmp_path):
    with pytest.raises(FileNotFoundError):
        export_report(solved(ferreira()), tmp_path / "missing" / "report.xlsx")


def test_cancel_stops_the_typesetter_in_the_middle_of_its_work():
    def cancel():
        raise Cancelled

    endless = b"#for a in range(99999) { for b in range(99999) { } }"
    with pytest.raises(Cancelled):
        typeset(Job(template=endless, data="", font_folder=".", rare_letters="", ppi=None), cancel)


def test_with_nothing_to_trade_the_log_is_still_there():
    solution = solved(with_model(interviewed().plain(), intervals={"min": 40, "max": 41}))
    assert solution.space.dominant
    answers = build_report(solution).sections[-1]
    (log,) = (block.table for block in answers.blocks if isinstance(block, Listing))
    assert len(log.rows()) == len(interviewed().person("Planner").interview.log)


def pages_of(*sections):
    report = Report("T", "P", "", [Section("s", "S", blocks) for blocks in sections])
    return texts(PdfReader(io.BytesIO(to_pdf(report))))


def test_no_page_holds_just_a_row_or_two_of_a_table():
    tables = ([Listing(Table.of(["N"], [[f"t{size}row"]] * size))] for size in range(15, 75))
    counts = [Counter(re.findall(r"t\d+row", page)) for page in pages_of(*tables)]
    assert min(min(each.values()) for each in counts) == 4


def test_notes_stay_on_the_page_of_their_chart():
    chart = Chart("Finding", "x", [Panel("y", [Line(np.arange(2.0), np.arange(2.0))])])
    figure = Figures([Figure(chart, ["Note " + "word " * 80])])
    pages = pages_of(*([*[Paragraph("Text")] * lines, figure] for lines in range(20, 34)))
    assert all(page.count("Finding") == page.count("Note") for page in pages)


def test_a_cut_table_starts_where_there_is_room_and_its_last_row_keeps_the_remark():
    table = Listing(Table.of(["N"], [[f"row{number}"] for number in range(40)]), most_rows=30)
    first, second = pages_of([*[Paragraph("Text")] * 20, table])
    assert "row0" in first
    assert "row29 Only the first 30 of 40 rows" in second


def test_ranking_charts_share_a_row_unless_their_names_are_long():
    def rows(data):
        (ranking,) = [each for each in build_report(solved(data)).sections if each.key == "ranking"]
        return [len(each.items) for each in ranking.blocks if isinstance(each, Figures)]

    assert rows(example("ageing-compressor"))[:2] == [1, 1]
    assert rows(ferreira(0))[0] == 2


def test_page_one_of_a_feeder_says_what_work_is_approved():
    (facts,) = [
        each
        for each in build_report(solved(example("misari-2017"))).sections[0].blocks
        if isinstance(each, Facts)
    ]
    assert facts.items[0].text.startswith("20 tasks on 14 components")
