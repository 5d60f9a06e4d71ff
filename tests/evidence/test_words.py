import pytest

from maut_app.evidence.words import name_key, unit_in, words_of


def test_a_heading_splits_at_capitals_digits_and_signs():
    assert words_of("BscStartDate2") == ["bsc", "start", "date", "2"]
    assert words_of("Duração_TTRs (h)") == ["duracao", "ttrs", "h"]


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("RunHours", "hour"),
        ("Min. life (days)", "day"),
        ("tbf_d", "day"),
        ("Duration [s]", "second"),
        ("Hours a day", None),
        ("Pump D", None),
        ("Operator's time", None),
        ("Distance (m)", None),
    ],
)
def test_the_unit_that_a_heading_names(heading, unit):
    assert unit_in(heading) == unit


def test_which_spellings_are_one_name():
    assert name_key(" Manutenção  CORRETIVA. ") == name_key("manutencao corretiva")
    assert name_key("ポンプ") != name_key("ボンブ")
    assert name_key("...") != name_key("")
