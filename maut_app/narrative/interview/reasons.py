"""Why each question is asked, for the person who answers it."""

from maut_app.core.language import tr
from maut_app.interview.series import Purpose

PRACTICE_EXPLAINED = tr(
    "That was practice, and B was better whatever happened: even its worse outcome beat the sure outcome "
    "of A. From here on, no side is the right one."
)

REASONS: dict[Purpose, str] = {
    "practice": tr(
        "This one is for practice. One side is better whatever happens, which shows how to read them."
    ),
    "curve": tr(
        "Your choices show how you feel about risk: whether a bad outcome hurts you more than an equally "
        "good one helps. Each answer moves the offer, until the two sides are about equal to you. There is "
        "no wrong answer."
    ),
    "quick": tr(
        "Of all the choices that could be asked now, this one does most to settle the recommendation. "
        "The interview stops when more questions would not change it."
    ),
    "repeat": tr(
        "You have met this choice before, with the other amount at its worst. Now it is at its best. If "
        "you choose much the same way, the two can be weighed separately, and few more questions are "
        "needed."
    ),
    "dependent": tr(
        "Your attitude to risk in one amount changed with the other. So it is measured again here, "
        "and the ranking will follow both attitudes."
    ),
    "additive": tr(
        "Both sides give the same amounts with the same chances. They differ only in whether good and bad "
        "news come together. It is fine to have no preference."
    ),
    "scaling": tr(
        "The sure side is the best on one count and the worst on the rest. The chance at which you would "
        "give it up for an all-or-nothing gamble shows how much that count matters to you."
    ),
    "sharpen": tr(
        "Two alternatives are nearly level for you, and this choice helps to decide between them. "
        "If you cannot tell the sides apart, say that you have no preference."
    ),
    "consistency": tr(
        "These are two real alternatives. Your earlier answers predict which you will pick, "
        "so this checks that they were understood."
    ),
}
