"""One utility curve in words."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.attributes import Attribute, Range
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.interview.fitting import Point
from maut_app.utility.curves import Curve, ExponentialCurve, PointsCurve

_NEUTRAL_WITHIN = 0.04
_STRONG_FROM = 0.2
_ROUGH = 0.15
"""A point whose utility is no better known than this says little of the curve."""


@dataclass(frozen=True)
class PersonalCurve:
    attribute: Attribute
    range: Range
    curve: Curve
    condition: str = ""
    """Such as "downtime at its best", where the attribute has several curves."""
    points: tuple[Point, ...] = ()
    misfit: float | None = None

    @property
    def _is_rough(self) -> bool:
        return any(high - low > _ROUGH for low, high in (point.utilities for point in self.points))

    @property
    def attitude(self) -> str:
        if self._is_rough and all(each.utilities[0] < each.level < each.utilities[1] for each in self.points):
            return tr("the answers leave the attitude to risk open")
        z = np.array([0.25, 0.5, 0.75])
        bulge = self.curve.over(self.range)(z) - z
        averse, prone = bulge.max() > _NEUTRAL_WITHIN, bulge.min() < -_NEUTRAL_WITHIN
        if averse and prone:
            return tr("avoids some risks and seeks others")
        if not (averse or prone):
            return tr("neutral to risk")
        if abs(bulge).max() > _STRONG_FROM:
            return tr("strongly avoids risk") if averse else tr("strongly seeks risk")
        return tr("avoids risk") if averse else tr("seeks risk")

    @property
    def in_words(self) -> str:
        """The attitude, made concrete by the sure amount that is as good as an even gamble."""
        z, span, subject = np.linspace(0, 1, 2001), self.range, self.attribute.label
        equivalent = span.level(float(np.interp(0.5, self.curve.over(span)(z), z)))
        best, worst, average, sure = map(
            self.attribute.amount, (span.best, span.worst, span.level(0.5), equivalent)
        )
        if self.condition:
            subject = tr("{attribute}, with {condition}", attribute=subject, condition=self.condition)
        gamble = (
            tr(
                "An even gamble between {best} and {worst}, which averages {average}, is roughly as good "
                "as a sure {sure}.",
                best=best,
                worst=worst,
                average=average,
                sure=sure,
            )
            if self._is_rough
            else tr(
                "An even gamble between {best} and {worst}, which averages {average}, is as good as a sure "
                "{sure}.",
                best=best,
                worst=worst,
                average=average,
                sure=sure,
            )
        )
        return f"{subject}: {self.attitude}. {gamble}"

    @property
    def shape_in_words(self) -> str:
        shape = (
            tr("Smooth curve through the points")
            if isinstance(self.curve, PointsCurve)
            else tr("Straight line")
        )
        if isinstance(self.curve, ExponentialCurve):
            shape = tr(
                "Exponential curve with coefficient {coefficient}",
                coefficient=fixed(self.curve.coefficient, 2, trim=True),
            )
        if self.misfit is None:
            return tr("{shape}, as stated.", shape=shape)
        if self._is_rough:
            return tr(
                "{shape}: an estimate from few answers, which is rough where it does not affect the choice.",
                shape=shape,
            )
        if self.misfit < 0.005:
            return tr("{shape}; it agrees with every answer.", shape=shape)
        return tr(
            "{shape}; it misses an answer by up to {misfit} in utility.",
            shape=shape,
            misfit=fixed(self.misfit, 2),
        )
