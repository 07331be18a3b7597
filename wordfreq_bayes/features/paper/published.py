"""The paper's tables and examples, digit for digit as printed."""

from typing import NamedTuple


class Table1Row(NamedTuple):
    rho: float
    n: int
    mean: str
    median: str
    mse_mean: str
    mse_median: str
    fixed_point: str


TABLE_1 = (
    Table1Row(0.8, 30, "0.80", "0.78", "0.00002", "0.00041", "0.79"),
    Table1Row(0.8, 100, "0.80", "0.80", "0.00160", "0.00190", "0.78"),
    Table1Row(0.8, 500, "0.80", "0.80", "0.00002", "0.00001", "0.80"),
    Table1Row(5.0, 30, "5.00", "4.56", "0.00046", "0.19000", "4.42"),
    Table1Row(5.0, 100, "4.82", "4.70", "0.03600", "0.10000", "4.66"),
    Table1Row(5.0, 500, "4.90", "4.87", "0.00990", "0.01670", "4.85"),
)


class Table2Entry(NamedTuple):
    mean: str
    median: str
    mse_mean: str
    lower: str
    upper: str
    vglm: str


class Table2Cell(NamedTuple):
    n: int
    beta: tuple[float, float]
    intercept: Table2Entry
    slope: Table2Entry


def _cell(n: int, beta: tuple[float, float], intercept: str, slope: str) -> Table2Cell:
    return Table2Cell(n, beta, Table2Entry(*intercept.split()), Table2Entry(*slope.split()))


TABLE_2 = (
    _cell(30, (-0.5, 5.0), "-0.5 -0.5 0.0012 -0.7 -0.2 -0.2", "5.0 5.0 0.0014 4.7 5.2 7.7"),
    _cell(30, (1.5, -1.0), "1.6 1.6 0.0035 1.3 1.8 3.0", "-1.0 -1.0 0.0025 -1.2 -0.7 -0.9"),
    _cell(100, (-0.5, 5.0), "-0.6 -0.6 0.0069 -0.8 -0.4 -0.7", "4.9 4.9 0.0071 4.7 5.2 4.8"),
    _cell(100, (1.5, -1.0), "1.4 1.4 0.0103 1.2 1.6 1.4", "-1.0 -1.0 0.0021 -1.3 -0.8 -1.2"),
    _cell(500, (-0.5, 5.0), "-0.5 -0.5 0.0000 -0.7 -0.3 -0.5", "5.0 5.0 0.0029 4.7 5.2 5.1"),
    _cell(500, (1.5, -1.0), "1.5 1.5 0.0002 1.3 1.7 1.5", "-1.0 -1.0 0.0004 -1.2 -0.8 -0.9"),
)


class Table3Row(NamedTuple):
    n: int
    mean: str
    median: str
    lower: str
    upper: str
    fixed_point: str


TABLE_3 = {
    "ulysses": Table3Row(29_841, "1.09", "1.09", "1.08", "1.11", "1.09"),
    "don-quixote": Table3Row(15_180, "0.68", "0.68", "0.67", "0.70", "0.68"),
    "moby-dick": Table3Row(17_221, "0.88", "0.88", "0.86", "0.89", "0.88"),
    "war-and-peace": Table3Row(18_239, "0.63", "0.63", "0.62", "0.64", "0.63"),
    "les-miserables": Table3Row(23_248, "0.69", "0.69", "0.68", "0.70", "0.69"),
}


class Example(NamedTuple):
    """A parameter of one of the figures: its true value, and the mean and interval in the text."""

    truth: float
    mean: str
    lower: str
    upper: str


# By sample size.
FIGURE_1 = {30: Example(5.0, "4.98", "2.22", "10.17"), 100: Example(5.0, "4.81", "3.10", "7.30")}
REGRESSION_FIGURE_ROWS = 300
FIGURE_2 = (Example(3.5, "3.40", "3.2", "3.6"), Example(-2.2, "-2.195", "-2.4", "-2.2"))
FIGURE_3 = (
    Example(1.5, "1.5", "1.3", "1.7"),
    Example(-1.0, "-0.9", "-1.2", "-0.7"),
    Example(0.4, "0.4", "0.1", "0.6"),
)
FIGURE_4 = ("ulysses", "don-quixote")
