from maut_app.utility.lotteries import gamble, same_lottery, sure


def test_a_gamble_has_tidy_chances():
    assert [outcome.probability for outcome in gamble(0.7, {"cost": 1}, {"cost": 2})] == [0.7, 0.3]


def test_lotteries_are_the_same_but_for_their_last_digits():
    assert same_lottery(sure({"cost": 0.1 + 0.2}), sure({"cost": 0.3}))
    assert not same_lottery(sure({"cost": 0.31}), sure({"cost": 0.3}))
    assert not same_lottery(sure({"cost": 1}), gamble(1, {"cost": 1}, {"cost": 2}))
