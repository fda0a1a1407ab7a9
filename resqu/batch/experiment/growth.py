"""The curves of an experiment, and whether a polynomial or an exponential fits each better."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from resqu.batch.row import BatchRow

_FEWEST_POINTS = 3
_CLEAR_LEAD = 2  # the factor between the errors of the two fits
_LEAST_SECONDS, _LEAST_SLOWDOWN = 1.0, 10
"""Times that do not reach both are mostly start-up and noise."""


class Measure(NamedTuple):
    name: str
    column: str
    is_time: bool = False


MEASURES = (
    Measure("resolutions", "resolutions"),  # unlike a trace's steps, they mean the same for every solver
    Measure("gates", "gates"),
    Measure("seconds", "total_seconds", is_time=True),
)

Curves = dict[str, dict[str, list[BatchRow]]]
"""By family and system, the rows in the order of their sizes."""


@dataclass(frozen=True, kw_only=True)
class Growth:
    """How one measure grows with n, for one family and system. It describes the data, and proves nothing."""

    family: str
    system: str
    measure: str
    """``"resolutions"``, ``"gates"`` or ``"seconds"``."""
    model: str
    """``"polynomial"``, ``"exponential"`` or ``"constant"``."""
    degree: float
    """Of the best fit c * n ** degree."""
    base: float
    """Of the best fit c * base ** n."""
    polynomial_error: float
    exponential_error: float
    """How far that fit typically is from the data, where 0.05 is 5%."""


def curves_of(rows: Iterable[BatchRow]) -> Curves:
    curves: Curves = {}
    for row in rows:
        curves.setdefault(row.family, {}).setdefault(row.system, []).append(row)
    return curves


def points_of(rows: Iterable[BatchRow], measure: Measure) -> dict[int, float]:
    values = {row.n: getattr(row, measure.column) for row in rows if row.status == "valid"}
    return {n: value for n, value in values.items() if n is not None and value is not None}


def growths_of(curves: Curves) -> list[Growth]:
    all_rows = [rows for systems in curves.values() for rows in systems.values()]
    return [growth for rows in all_rows for measure in MEASURES if (growth := growth_of(rows, measure))]


def growth_of(rows: Sequence[BatchRow], measure: Measure) -> Growth | None:
    """Fits the larger half of the sizes, since terms of lower order bend the start of a curve.

    None if the points cannot tell.
    """
    measured = list(points_of(rows, measure).items())
    if len(measured) < _FEWEST_POINTS:
        return None
    points = dict(measured[-max(math.ceil(len(measured) / 2), _FEWEST_POINTS) :])
    least, most = min(points.values()), max(points.values())
    is_constant = least == most
    if measure.is_time and most < max(_LEAST_SECONDS, _LEAST_SLOWDOWN * measured[0][1]):
        return None
    if least == 0 and not is_constant:
        return None
    logarithms = [0.0 if is_constant else math.log(value) for value in points.values()]
    degree, polynomial_error = _line([math.log(n) for n in points], logarithms)
    rate, exponential_error = _line(list(points), logarithms)
    is_exponential = rate > 0 and exponential_error < polynomial_error
    return Growth(
        family=rows[0].family,
        system=rows[0].system,
        measure=measure.name,
        model="constant" if is_constant else "exponential" if is_exponential else "polynomial",
        degree=degree,
        base=math.exp(rate),
        polynomial_error=polynomial_error,
        exponential_error=exponential_error,
    )


def is_doubtful(growth: Growth) -> bool:
    better, worse = sorted((growth.polynomial_error, growth.exponential_error))
    return worse < _CLEAR_LEAD * better


def _line(xs: Sequence[float], logarithms: Sequence[float]) -> tuple[float, float]:
    """The slope by least squares, and the root of the mean squared distance as a relative error."""
    slope, intercept = statistics.linear_regression(xs, logarithms)
    squares = [(slope * x + intercept - y) ** 2 for x, y in zip(xs, logarithms, strict=True)]
    return slope, math.expm1(math.sqrt(statistics.fmean(squares)))
