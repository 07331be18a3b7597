"""Figures carry their own style, and leave matplotlib's settings to the program that calls us."""

import io
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import wordfreq_bayes as wb
from tests.support import invented_text
from wordfreq_bayes.report.figure import drawn, saved
from wordfreq_bayes.report.section import Plot

FORMATS = ["png", "pdf", "svg"]


def plot_with(name):
    """A plot that has ``name`` in each of seven places where text can stand."""

    def draw(axes):
        axes.bar(["a", "b", name], [1, 2, 3], color="grey", linewidth=0)
        axes.plot([0, 1, 2], [1, 3, 2], "o-", color="red", label=name)
        axes.hlines(2, 0, 1, color="blue")
        axes.set_yticks([1, 2, 3], ["c", "d", name])
        axes.annotate(name, (1, 1))
        axes.legend(loc="upper left")
        axes.set(title=name, xlabel=name, ylabel=name)

    return Plot("sample", "A sample.", draw)


def settings():
    """Without the backend, which matplotlib would choose if it were asked for."""
    return {name: matplotlib.rcParams[name] for name in matplotlib.rcParams if name != "backend"}


def test_reports_drawn_in_threads_are_those_drawn_alone():
    results = [wb.growth(text=invented_text(2000, seed)) for seed in range(2)]

    def written(folder, result):
        wb.write_report(result, folder, figures=["pdf", "svg"])
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}

    settings_before = settings()
    alone = list(map(written, ["a", "b"], results))
    filters_before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(written, ["c", "d", "e", "f"], results * 2))
    assert together == alone * 2
    assert settings() == settings_before
    assert warnings.filters == filters_before


def test_no_setting_changes_even_while_a_png_is_made():
    seen = []

    def label(value, _position):
        seen.append(settings())
        return str(value)

    def draw(axes):
        seen.append(settings())
        axes.xaxis.set_major_formatter(label)

    before = settings()
    saved(Plot("spy", "", draw), ["png"])
    assert len(seen) > 1
    assert all(during == before for during in seen)


def test_the_callers_theme_does_not_reach_a_report():
    theme = {
        "axes.edgecolor": "white",
        "axes.facecolor": "black",
        "axes.grid": True,
        "axes.labelcolor": "white",
        "figure.autolayout": True,
        "figure.facecolor": "black",
        "font.family": "serif",
        "font.size": 20,
        "lines.linewidth": 5,
        "savefig.bbox": "tight",
        "savefig.dpi": 50,
        "text.color": "white",
        "text.usetex": True,
        "xtick.color": "white",
    }
    usual = saved(plot_with("elm"), ["png"])
    with matplotlib.rc_context(theme):
        assert saved(plot_with("elm"), ["png"]) == usual


@pytest.mark.parametrize("name", ["$x_1$", r"$\frac$"])
def test_users_text_stays_text_when_the_user_saves_the_figure(name):
    figure = drawn(plot_with(name))
    figure.set_size_inches(9, 6)
    content = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(content, format="svg", bbox_inches="tight")
    assert content.getvalue().count(f">{name}</text>") == 7


def test_letters_that_the_font_lacks_give_no_warning():
    with warnings.catch_warnings(action="error"):
        assert all(saved(plot_with("紅樓夢 गोदान"), FORMATS).values())


def test_files_are_fit_for_print():
    files = saved(plot_with("elm"), FORMATS)
    assert b"/CIDFontType2" in files["pdf"]
    assert b"/Type3" not in files["pdf"]
    picture = Image.open(io.BytesIO(files["png"]))
    assert picture.width == 1280
    assert picture.info["dpi"] == pytest.approx((200, 200), abs=0.01)


def test_the_png_is_what_matplotlib_would_save():
    content = io.BytesIO()
    Figure.savefig(drawn(plot_with("elm")), content, format="png")
    ours = Image.open(io.BytesIO(saved(plot_with("elm"), ["png"])["png"]))
    assert np.array_equal(ours, Image.open(content).convert("RGB"))
