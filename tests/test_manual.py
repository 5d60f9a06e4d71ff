import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def links(page):
    """The file and the anchor of each link and picture."""
    for target in re.findall(r'(?:\]\(|src=")([^)"]+)', re.sub(r"`.*?`", "", prose(page))):
        if "://" not in target:
            name, _, anchor = target.partition("#")
            yield (page.parent / name if name else page).resolve(), anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_anchor_and_picture_leads_somewhere(page):
    assert [
        f"{path.name}#{anchor}"
        for path, anchor in links(page)
        if not path.is_file() or (anchor and anchor not in anchors(path))
    ] == []


def test_every_page_and_picture_can_be_reached_from_the_readme():
    reached = [PAGES[0].resolve()]
    for page in reached:
        if page.suffix == ".md":
            reached += {path for path, _ in links(page) if path.is_file()} - set(reached)
    assert {path.resolve() for path in (*PAGES, *DOCS.rglob("*.png"))} - set(reached) == set()


def test_the_benchmarks_and_their_page_name_each_other():
    named = set(re.findall(r"python -m benchmarks\.(\w+)", prose(DOCS / "benchmarks.md")))
    assert named == {path.stem for path in (ROOT / "benchmarks").glob("[a-z]*.py")}


def test_the_validation_page_is_current_and_explains_every_difference():
    script = runpy.run_path(str(DOCS / "make_validation.py"))
    page = script["PAGE"].read_text(encoding="utf-8")
    assert script["page"]() == page, "Run docs/make_validation.py"
    assert script["UNEXPLAINED"] not in page
