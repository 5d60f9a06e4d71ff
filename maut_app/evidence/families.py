"""The four distributions as things to fit. Each has a scale, and all but one a shape as well."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import gammaincc, gammaincinv, gammaln, log_ndtr, ndtri

from maut_app.core.arrays import Floats
from maut_app.core.distributions import Distribution, Exponential, Gamma, Lognormal, Weibull
from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.fields import title_of
from maut_app.core.language import tr
from maut_app.core.quantities import Quantity
from maut_app.evidence.likelihood import Estimate, Peak

SCALE, SHAPE = 0, 1
"""Their places in a point."""

_Formula = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True, eq=False)
class Family:
    """The formulas take the shape, and u = ln(time / scale)."""

    name: str
    schema: type[Distribution]
    scale_field: str
    shape_field: str | None
    log_density: _Formula
    """Of u."""
    log_survival: _Formula
    log_quantile: Callable[[Floats, float], Floats]
    log_mean: Callable[[Floats], Floats]
    shape_like: Callable[[float], float]
    """The shape that spreads about as widely as a Weibull's."""

    @property
    def title(self) -> str:
        return title_of(self.schema)

    @property
    def fields(self) -> dict[str, int]:
        """In the schema's order, with their places in a point."""
        places = {self.scale_field: SCALE, self.shape_field: SHAPE}
        return {name: places[name] for name in self.schema.model_fields if name in places}

    @property
    def limits(self) -> Floats:
        """The lowest and the highest point: what a study accepts. No shape is a shape held at 1."""
        box = np.ones((2, 2))
        for name, place in self.fields.items():
            (rule,) = (each for each in self.schema.model_fields[name].metadata if isinstance(each, Quantity))
            box[:, place] = rule.least, rule.most
        return np.asarray(np.log(box))

    def member(self, scale: float, shape: float = 1.0) -> Distribution:
        """Not validated, since a search makes thousands."""
        values: dict[str, Any] = {name: (scale, shape)[place] for name, place in self.fields.items()}
        return self.schema.model_construct(distribution=self.name, **values)  # type: ignore[arg-type]

    def at(self, point: Floats) -> Distribution:
        return self.member(math.exp(point[SCALE]), math.exp(point[SHAPE]))

    def by_mean(self, peak: Peak) -> Peak:
        """With the mean in the scale's place."""
        return peak.shifted(SCALE, lambda points: self.log_mean(np.exp(points[:, SHAPE])))

    def by_quantile(self, peak: Peak, share: float) -> Peak:
        return peak.shifted(SCALE, lambda points: self.log_quantile(np.exp(points[:, SHAPE]), share))


@dataclass(frozen=True)
class EstimatedDistribution:
    family: Family
    parameters: Mapping[str, Estimate]
    mean: Estimate

    @property
    def distribution(self) -> Distribution:
        values = {place: self.parameters[name].value for name, place in self.family.fields.items()}
        return self.family.member(values[SCALE], values.get(SHAPE, 1.0))

    @property
    def bounds(self) -> dict[str, list[float | None]]:
        return {name: each.bounds for name, each in {**self.parameters, "mean": self.mean}.items()}


class Fit(ABC):
    """A family at the peak of some data's likelihood. Bounds are found when they are first asked for."""

    family: Family
    peak: Peak

    @property
    def distribution(self) -> Distribution:
        return self.family.at(self.peak.point)

    @property
    def log_likelihood(self) -> float:
        return self.peak.height

    @cached_property
    def estimated(self) -> EstimatedDistribution:
        parameters = {name: self._estimate(self.peak, place) for name, place in self.family.fields.items()}
        mean = parameters.get("mean") or self._estimate(self.family.by_mean(self.peak), SCALE)
        return EstimatedDistribution(self.family, parameters, mean)

    @abstractmethod
    def _estimate(self, peak: Peak, place: int) -> Estimate:
        """With bounds that are widened as this kind of data needs."""


def _gamma_log_survival(shape: Floats, u: Floats) -> Floats:
    x = np.exp(u)
    survival = gammaincc(shape, x)
    if survival.all():
        return np.asarray(np.log(survival))
    # Where it underflows, the first term of the continued fraction.
    tail = shape * u - x - gammaln(shape) - np.log(x + 1 - shape)
    return np.asarray(np.where(survival > 0, np.log(survival), tail))


def _weibull(name: str, schema: type[Distribution], scale_field: str, shape_field: str | None) -> Family:
    return Family(
        name,
        schema,
        scale_field,
        shape_field,
        log_density=lambda shape, u: np.log(shape) + shape * u - np.exp(shape * u),
        log_survival=lambda shape, u: -np.exp(shape * u),
        log_quantile=lambda shape, share: math.log(-math.log1p(-share)) / shape,
        log_mean=lambda shape: gammaln(1 + 1 / shape),
        shape_like=lambda shape: shape if shape_field else 1.0,
    )


EXPONENTIAL = _weibull("exponential", Exponential, "mean", None)
WEIBULL = _weibull("weibull", Weibull, "scale", "shape")
GAMMA = Family(
    "gamma",
    Gamma,
    "scale",
    "shape",
    log_density=lambda shape, u: shape * u - np.exp(u) - gammaln(shape),
    log_survival=_gamma_log_survival,
    log_quantile=lambda shape, share: np.log(gammaincinv(shape, share)),
    log_mean=np.log,
    shape_like=lambda shape: math.pow(shape, 1.6),
)
LOGNORMAL = Family(
    "lognormal",
    Lognormal,
    "median",
    "sigma",
    log_density=lambda sigma, u: -((u / sigma) ** 2) / 2 - np.log(sigma * math.sqrt(math.tau)),
    log_survival=lambda sigma, u: log_ndtr(-u / sigma),
    log_quantile=lambda sigma, share: sigma * ndtri(share),
    log_mean=lambda sigma: sigma**2 / 2,
    shape_like=lambda shape: 1.3 / shape,
)
FAMILIES = {family.name: family for family in (EXPONENTIAL, WEIBULL, GAMMA, LOGNORMAL)}


def family_named(name: str) -> Family:
    if (family := FAMILIES.get(name.strip().lower())) is None:
        raise StudyError(
            tr(
                '"{name}" is no known distribution. {suggestion}',
                name=shorten(name),
                suggestion=suggest(name, FAMILIES),
            )
        )
    return family


def aicc(log_likelihood: float, parameters: int, count: float) -> float | None:
    """Akaike's criterion, corrected for small samples; None where they are too small even for that."""
    spare = count - parameters - 1
    if spare <= 0:
        return None
    return 2 * (parameters - log_likelihood + parameters * (parameters + 1) / spare)
