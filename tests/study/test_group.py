import io
import json

import numpy as np
import pytest
from pypdf import PdfReader
from scipy.integrate import quad

import maut_app
from maut_app.cli.text import solution_as_text
from maut_app.report.building import build_report
from maut_app.report.pdf import to_pdf
from maut_app.study.schema import Study
from tests.support import studies
from tests.support.groups import PUMPS, USUAL, committee, divided, member


def group_of(study):
    return json.loads(json.dumps(maut_app.solve(study).to_dict(), allow_nan=False))["group"]


def text_of(study):
    return " ".join(solution_as_text(maut_app.solve(study)).split())


def test_a_table_worked_by_hand():
    group = group_of(divided())
    assert [(each["name"], each["score"], each["largest_regret"]) for each in group["ranking"]] == [
        ("Cheap", 0.75, 1),
        ("Middle", pytest.approx(0.6), pytest.approx(0.4)),
        ("Sturdy", 0.25, 1),
    ]
    assert group["weighted"]["satisfaction"] == {"Finance": 1, "Operations": 0}
    assert group["least_regret"]["name"] == "Middle"
    assert [(each["share"], each["best"]["name"]) for each in group["members"]] == [
        (0.75, "Cheap"),
        (0.25, "Sturdy"),
    ]
    text = text_of(divided())
    assert "Finance would choose Cheap, and Operations Sturdy, which means 10 k€ more price" in text
    assert "someone is at most 60% satisfied" in text


def test_the_published_example_against_plain_integration():
    study = studies.study(
        None, studies.person("A"), studies.person("B", constants=(0.2, 0.8), ranges=((5, 7), (0.03, 0.05)))
    )
    hours = np.arange(12, 25)
    failed = np.array([quad(lambda h: 1 - np.exp(-h / 20), 0, t)[0] / t for t in hours])
    cost = (0.1 * hours * (100 * failed + 20 * (1 - failed)) + 20) / (hours + 0.35)
    downtime = (0.1 * hours * 0.5 * failed + 0.35) / (hours + 0.35)
    spans = [abs(each["best"] - each["worst"]) for each in maut_app.solve(study).to_dict()["attributes"]]
    losses = (cost / spans[0] + downtime / spans[1], 0.2 * cost / 2 + 0.8 * downtime / 0.02)
    regrets = np.array([(loss - loss.min()) / np.ptp(loss) for loss in losses])
    group = group_of(study)
    ranking = sorted(group["ranking"], key=lambda each: each["decision"]["interval"])
    assert [each["score"] for each in ranking] == pytest.approx(1 - regrets.mean(axis=0), abs=1e-9)
    assert group["least_regret"]["decision"]["interval"] == hours[regrets.max(axis=0).argmin()]


def test_a_hopeless_alternative_changes_nothing():
    assert group_of(divided(pumps=PUMPS | {"Hopeless": (99, 99)})) == group_of(divided())


def test_a_tie_is_told():
    study = committee(member("A", 1), member("B", 0), pumps={"One": (1, 2), "Two": (2, 1)})
    assert group_of(study)["weighted"]["tied_with"] == ["Two"]
    assert "It ties with Two." in text_of(study)


def test_the_unfinished_and_the_outdated_are_named_and_left_out():
    stale = member("Safety", 0.5)
    stale["stated"]["ranges"] = {"price": {"best": 10, "worst": 12}, "repairs": {"best": 10, "worst": 50}}
    study = committee(*divided().plain()["decision_makers"], stale, {"name": "Stores"})
    interview = maut_app.Interview(study, "Planner")
    interview.answer("right")
    assert group_of(interview.study)["ranking"] == group_of(divided())["ranking"]
    assert (
        "The group's choice leaves out Safety (preferences out of date), Stores (not interviewed) and "
        "Planner (interview unfinished)."
    ) in maut_app.solve(interview.study).warnings


@pytest.mark.parametrize(
    ("people", "words"),
    [
        ([member("A", 1), {"name": "B"}], "so far only A has them"),
        ([{"name": "A"}, {"name": "B"}], "so far nobody has them"),
        ([member("A", 1, weight=0), member("B", 0, weight=0)], "a say above zero"),
    ],
)
def test_too_few_make_no_choice(people, words):
    assert group_of(committee(*people))["weighted"] is None
    assert words in text_of(committee(*people))
    assert "choice leaves out" not in text_of(committee(*people))


def test_a_gap_between_percentages_is_in_points():
    data = divided().plain()
    data["model"]["attributes"][1]["unit"] = "%"
    assert "40 points less repairs" in text_of(Study.parse(data))


def test_one_person_or_nothing_to_trade_makes_no_group():
    assert group_of(committee(member("A", 1))) is None
    assert group_of(divided(pumps={"Best": (1, 1), "Worst": (2, 2)})) is None


def test_group_flows_are_the_weighted_mean_of_pairwise_comparisons():
    people = [
        {"name": "A", "weight": 2, "promethee_weights": {"price": 9, "repairs": 1}},
        {"name": "B", "promethee_weights": {"repairs": 5}},
        {"name": "C"},
    ]
    flows = group_of(committee(*people, promethee=USUAL))["promethee"]
    for each in flows["ranking"]:
        wins = sum(np.sign(np.subtract(other, PUMPS[each["name"]])) for other in PUMPS.values()) / 3
        own = [wins @ weights for weights in ((0.9, 0.1), (0, 1), (0.5, 0.5))]
        assert each["phi"] == pytest.approx(np.average(own, weights=(2, 1, 1)), abs=1e-12)
    assert [each["best"]["name"] for each in flows["members"]] == ["Cheap", "Sturdy", "Middle"]


def test_bad_weights_name_their_place():
    with pytest.raises(maut_app.StudyError, match=r"decision_makers\[0\].weight: Cannot be negative"):
        committee(member("A", 1, weight=-1))
    with pytest.raises(maut_app.StudyError, match=r"\[0\].promethee_weights: Every weight is zero"):
        committee(member("A", 1, promethee_weights={"price": 0}))
    study = committee(member("A", 1, promethee_weights={"prise": 1}), member("B", 0), promethee=USUAL)
    assert any('Did you mean "price"?' in each for each in maut_app.solve(study).warnings)


def test_page_one_gives_the_groups_choices_and_a_section_follows():
    study = divided(promethee=USUAL)
    study = study.with_person(study.person("Finance").edit(promethee_weights={"price": 1}))
    pages = PdfReader(io.BytesIO(to_pdf(build_report(maut_app.solve(study))))).pages
    first, *rest = (" ".join(page.extract_text().split()) for page in pages)
    for words in (
        "As a group Cheap",
        "Least regret Middle",
        "The group puts Cheap first",
        "Signature",
    ):
        assert words in first
    assert "Where they differ" in " ".join(rest)
    assert "The group by PROMETHEE" in " ".join(rest)
