"""Distributions of a positive time. Every method broadcasts over its argument and over the parameters."""

import math
from abc import abstractmethod
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field
from scipy.special import gamma, gammainc, gammaincc, gammaincinv, gammaln, log_ndtr, ndtr, ndtri, poch

from maut_app.core.arrays import Floats
from maut_app.core.language import tr
from maut_app.core.quantities import PositiveDuration, Quantity
from maut_app.core.schema import Value

Shape = Annotated[float, Quantity(least=0.05, most=200)]
_SHAPE_HELP = tr("1 is purely random. The higher it is, the more alike the times are.")


def _gamma_share(shape: float, x: Floats) -> Floats:
    """P(shape, x). Where it is 1 to the last digit, infinity gives that without the slow iteration."""
    return np.asarray(gammainc(shape, np.where(x > shape + 10 * shape**0.5 + 40, np.inf, x)))


class _Distribution(Value):
    @abstractmethod
    def partial_moment(self, order: int, x: Floats) -> Floats:
        """∫₀ˣ hᵏ f(h) dh, with k the order."""

    @abstractmethod
    def survival(self, x: Floats) -> Floats:
        """R = 1 − F, computed directly so that it keeps its precision in the tail."""

    @abstractmethod
    def hazard(self, x: Floats) -> Floats:
        """f/R, for ages above zero that some items reach."""

    @abstractmethod
    def quantile(self, share: float) -> float: ...

    @property
    @abstractmethod
    def wears_out(self) -> bool:
        """The hazard rises over some stretch of ages."""

    @property
    @abstractmethod
    def average(self) -> float: ...

    @classmethod
    @abstractmethod
    def with_average(cls, average: float) -> Self:
        """A member of the family to start from, when the user changes family."""

    def cdf(self, x: Floats) -> Floats:
        return self.partial_moment(0, x)

    def mean_up_to(self, x: Floats) -> Floats:
        """∫₀ˣ R(h) dh: the average of the time, cut off at x."""
        return x * self.survival(x) + self.partial_moment(1, x)

    def integrated_cdf(self, x: Floats) -> Floats:
        """∫₀ˣ F(h) dh = x − L(x), computed from F so that it keeps its precision for small x."""
        return np.maximum(x * self.cdf(x) - self.partial_moment(1, x), 0.0)

    def twice_integrated_cdf(self, x: Floats) -> Floats:
        """∫₀ˣ (x − h) F(h) dh."""
        square = x * x * self.cdf(x) - 2 * x * self.partial_moment(1, x) + self.partial_moment(2, x)
        return np.maximum(square / 2, 0.0)


class Exponential(_Distribution):
    """Purely random times."""

    model_config = ConfigDict(title="Exponential")
    distribution: Literal["exponential"]
    mean: PositiveDuration = Field(title="Average", description="The average time.")

    def partial_moment(self, order: int, x: Floats) -> Floats:
        if order == 0:
            return np.asarray(-np.expm1(-x / self.mean))
        return self.mean**order * math.factorial(order) * _gamma_share(order + 1, x / self.mean)

    def survival(self, x: Floats) -> Floats:
        return np.asarray(np.exp(-x / self.mean))

    def hazard(self, x: Floats) -> Floats:
        return np.ones_like(x) / self.mean

    def quantile(self, share: float) -> float:
        return -self.mean * math.log1p(-share)

    @property
    def wears_out(self) -> bool:
        return False

    @property
    def average(self) -> float:
        return self.mean

    @classmethod
    def with_average(cls, average: float) -> Self:
        return cls(distribution="exponential", mean=average)


class Weibull(_Distribution):
    """The usual choice for wear."""

    model_config = ConfigDict(title="Weibull")
    distribution: Literal["weibull"]
    shape: Shape = Field(description=_SHAPE_HELP)
    scale: PositiveDuration = Field(description="63% of the times are shorter than this.")

    def partial_moment(self, order: int, x: Floats) -> Floats:
        with np.errstate(over="ignore"):
            hazard = (x / self.scale) ** self.shape
        if order == 0:
            return -np.expm1(-hazard)
        power = 1 + order / self.shape
        return np.asarray(self.scale**order * gamma(power) * _gamma_share(power, hazard))

    def survival(self, x: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(-((x / self.scale) ** self.shape))

    def hazard(self, x: Floats) -> Floats:
        return self.shape / self.scale * (x / self.scale) ** (self.shape - 1)

    def quantile(self, share: float) -> float:
        return self.scale * math.pow(-math.log1p(-share), 1 / self.shape)

    @property
    def wears_out(self) -> bool:
        return self.shape > 1

    @property
    def average(self) -> float:
        return float(self.scale * gamma(1 + 1 / self.shape))

    @classmethod
    def with_average(cls, average: float) -> Self:
        return cls(distribution="weibull", shape=1.0, scale=average)


class Gamma(_Distribution):
    """A time made of several random stages."""

    model_config = ConfigDict(title="Gamma")
    distribution: Literal["gamma"]
    shape: Shape = Field(description=_SHAPE_HELP)
    scale: PositiveDuration = Field(description="The average time divided by the shape.")

    def partial_moment(self, order: int, x: Floats) -> Floats:
        whole = self.scale**order * poch(self.shape, order)
        return np.asarray(whole * _gamma_share(self.shape + order, x / self.scale))

    def survival(self, x: Floats) -> Floats:
        return np.asarray(gammaincc(self.shape, x / self.scale))

    def hazard(self, x: Floats) -> Floats:
        z = x / self.scale
        density = np.exp((self.shape - 1) * np.log(z) - z - gammaln(self.shape)) / self.scale
        return np.asarray(density / self.survival(x))

    def quantile(self, share: float) -> float:
        return float(self.scale * gammaincinv(self.shape, share))

    @property
    def wears_out(self) -> bool:
        return self.shape > 1

    @property
    def average(self) -> float:
        return self.shape * self.scale

    @classmethod
    def with_average(cls, average: float) -> Self:
        return cls(distribution="gamma", shape=1.0, scale=average)


class Lognormal(_Distribution):
    """Mostly short times, with a few very long ones."""

    model_config = ConfigDict(title="Lognormal")
    distribution: Literal["lognormal"]
    median: PositiveDuration = Field(description="Half of the times are shorter than this.")
    sigma: Annotated[float, Quantity(least=0.005, most=10)] = Field(
        title="Spread (sigma)", description="The standard deviation of the time's natural logarithm."
    )

    def _score(self, x: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(x / self.median) / self.sigma)

    def partial_moment(self, order: int, x: Floats) -> Floats:
        shift = order * self.sigma
        return np.asarray(self.median**order * np.exp(shift**2 / 2 + log_ndtr(self._score(x) - shift)))

    def survival(self, x: Floats) -> Floats:
        return np.asarray(ndtr(-self._score(x)))

    def hazard(self, x: Floats) -> Floats:
        score = self._score(x)
        return np.asarray(np.exp(-(score**2) / 2 - log_ndtr(-score)) / (x * self.sigma * math.sqrt(math.tau)))

    def quantile(self, share: float) -> float:
        return self.median * math.exp(self.sigma * ndtri(share))

    @property
    def wears_out(self) -> bool:
        return True

    @property
    def average(self) -> float:
        return float(self.median * np.exp(self.sigma**2 / 2))

    @classmethod
    def with_average(cls, average: float) -> Self:
        return cls(distribution="lognormal", median=average * float(np.exp(-0.5)), sigma=1.0)


Distribution = Annotated[Exponential | Weibull | Gamma | Lognormal, Field(discriminator="distribution")]
