import base64
import io
from zipfile import ZipFile

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

import maut_app
from maut_app.core.resources import resource
from maut_app.report import building
from maut_app.report.building import build_report, optional_sections
from maut_app.report.export import export_report
from maut_app.report.logo import read_logo, stored_logo


def study(**options):
    return maut_app.load(resource("examples", "cooling-pumps.json")).edit(report=options)


def encoded(picture, kind="PNG"):
    picture.save(content := io.BytesIO(), kind)
    return content.getvalue()


def test_the_study_file_alone_rebuilds_the_report(tmp_path):
    (logo := tmp_path / "logo.jpg").write_bytes(encoded(Image.new("CMYK", (3000, 1000)), "JPEG"))
    options = {"organisation": "Water works", "remarks": "First.\n\n#panic()", "left_out": ["inputs"]}
    maut_app.save(study(logo=read_logo(logo), **options), tmp_path / "study.json")
    logo.unlink()
    solution = maut_app.solve(maut_app.load(tmp_path / "study.json"))
    for suffix in ("pdf", "docx", "xlsx"):
        export_report(solution, tmp_path / f"report.{suffix}")
    first, second = PdfReader(tmp_path / "report.pdf").pages
    assert "Water works" in first.extract_text()
    assert [each.image.size for each in first.images] == [(720, 240)]
    assert second.extract_text().startswith("Remarks\nFirst.\n#panic()\nThe trade-off")
    for suffix in ("docx", "xlsx"):
        with ZipFile(tmp_path / f"report.{suffix}") as archive:
            assert sum("media/" in name for name in archive.namelist()) == 1


def test_a_new_section_can_be_left_out_without_more_ado(monkeypatch):
    monkeypatch.setitem(building._SECTIONS, "new", ("Something new", lambda subject: 1 / 0))
    assert optional_sections()["new"] == "Something new"
    assert build_report(maut_app.solve(study(left_out=["new"]))).sections[-1].key == "tradeoff"


def test_a_misspelt_section_names_the_cure():
    with pytest.raises(maut_app.StudyError, match=r'report\.left_out\[0\]: .* Did you mean "answers"'):
        build_report(maut_app.solve(study(left_out=["answer"])))


def test_a_photograph_is_shrunk_until_the_study_takes_it(tmp_path):
    noise = np.random.default_rng(0).integers(0, 256, (240, 900, 3), dtype=np.uint8)
    (path := tmp_path / "noise.png").write_bytes(content := encoded(Image.fromarray(noise)))
    with pytest.raises(maut_app.StudyError, match=r"report\.logo: Is larger than the limit of 300 kB"):
        study(logo=base64.b64encode(content).decode())
    assert stored_logo(study(logo=read_logo(path)).report.logo).aspect == pytest.approx(3.75, rel=0.01)


def test_sixteen_bits_of_grey_stay_grey(tmp_path):
    (path := tmp_path / "grey.png").write_bytes(encoded(Image.new("I;16", (8, 8), 32768)))
    assert Image.open(io.BytesIO(stored_logo(read_logo(path)).png)).getpixel((0, 0)) == (128, 128, 128, 255)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"<svg/>", "Save the logo as PNG"),
        (lambda: encoded(Image.linear_gradient("L"))[:150], "damaged"),
        (lambda: encoded(Image.new("1", (6000, 6000))), "Choose a smaller one"),
    ],
)
def test_a_bad_picture_is_refused(tmp_path, make, message):
    (path := tmp_path / "logo.png").write_bytes(content := make())
    with pytest.raises(maut_app.StudyError, match=rf"logo\.png: .*{message}"):
        read_logo(path)
    with pytest.raises(maut_app.StudyError, match=r"report\.logo: "):
        build_report(maut_app.solve(study(logo=base64.b64encode(content).decode())))


@pytest.mark.parametrize(
    ("starter", "own"),
    [("delay_time", set()), ("periodic_pm", {"exhibits"}), ("feeder_plan", {"feeder", "plan"})],
)
def test_a_model_is_offered_only_the_sections_that_it_can_have(starter, own):
    offered = optional_sections(maut_app.load(resource("starters", f"{starter}.json")).model)
    assert set(optional_sections()) - set(offered) == {"exhibits", "feeder", "plan"} - own
