from maut_app import solve
from maut_app.report.building import build_report
from maut_app.report.content import Figures, Listing, Notice
from tests.support.outranking import replacement_study, simulated_study


def ranking_blocks(study, kind):
    section = next(each for each in build_report(solve(study)).sections if each.key == "ranking")
    return [block for block in section.blocks if isinstance(block, kind)]


def test_the_report_holds_every_view_and_warns_of_rank_reversal():
    titles = [
        each.chart.title for block in ranking_blocks(replacement_study(), Figures) for each in block.items
    ]
    assert titles[1:] == [
        "PROMETHEE I: month 6 outranks every other alternative",
        "Month 6 gains most from cost, and loses on nothing",
        "GAIA plane: this map keeps 100% of the information",
        "Month 6 stays first until the weight on reliability rises from 55% to 63.2%",
    ]
    (notice,) = ranking_blocks(replacement_study(), Notice)
    assert "month 4 comes first" in notice.items[0]


def test_a_dozen_criteria_are_split_into_tables_that_fit_and_lose_no_column():
    parts = [each.table for each in ranking_blocks(simulated_study(5, 12), Listing) if "share" in each.title]
    headings = [column.heading for table in parts for column in table.columns[1:]]
    assert headings == ["Net flow", *(f"Measure {n}" for n in range(1, 13))]
    assert all(len(table.row(0)) == len(table.columns) <= 9 for table in parts)
