import pytest

from maut_app.interview.series import GRID, LONGEST_SERIES, Reading, Series, Topic
from maut_app.utility.lotteries import gamble, sure

SERIES = Series(Topic("test", "curve"), lambda p: (sure({"x": 1}), gamble(p, {"x": 2}, {"x": 0})))
TRUTHS = [setting - 0.02 for setting in (*GRID, 1)]


def closed_in(truth, guess):
    reading = Reading(SERIES)
    while not reading.closed:
        setting = reading.next_question(guess).setting
        bracket = reading.bracket.narrowed(setting, "left" if setting < truth else "right")
        reading = Reading(SERIES, bracket, (*reading.entries, len(reading.entries)))
    return reading


@pytest.mark.parametrize("guess", [None, -0.3, 0, 0.12, 0.5, 0.63, 1])
def test_a_series_finds_the_point_in_five_choices_whatever_was_guessed(guess):
    for truth in TRUTHS:
        reading = closed_in(truth, guess)
        assert reading.bracket.low < truth < reading.bracket.high
        assert reading.bracket.width == pytest.approx(0.05)
        assert len(reading.entries) <= LONGEST_SERIES


def test_a_good_guess_saves_a_choice_on_average():
    guessed, blind = (
        sum(len(closed_in(truth, truth if knows else None).entries) for truth in TRUTHS)
        for knows in (True, False)
    )
    assert blind - guessed >= len(TRUTHS)


def test_a_series_without_a_guess_starts_at_an_even_chance():
    assert Reading(SERIES).next_question().setting == 0.5
