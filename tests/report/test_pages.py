"""What a page must not show: its maker's folders, a small share as nothing, a covered curve."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import wordfreq_bayes as wb
from tests.support import invented_text
from wordfreq_bayes.report.figure import drawn
from wordfreq_bayes.report.numbers import percent
from wordfreq_bayes.report.paths import Folders
from wordfreq_bayes.report.section import Plot


@pytest.mark.usefixtures("unrendered")
@pytest.mark.parametrize(
    "command",
    [
        "analyze {}/one/a.txt",
        "growth {}",
        "batch {}",
        "compare {} --names {{shelf}}/{{title}} --by shelf",
        "keywords {}",
        "find e {}",
        "regress {}/one/a.txt --formula count~length --iterations 600",
    ],
)
def test_no_page_shows_its_makers_folders(command, wordfreq, write, tmp_path, monkeypatch):
    for seed, name in enumerate(["one/a", "one/b", "one/c", "two/a", "two/d", "two/e"]):
        write(f"Ann Private/texts/{name}.txt", invented_text(3000, seed).encode() + b"\xe9")
    write("Ann Private/texts/one/empty.txt", "")
    monkeypatch.chdir(write("elsewhere/note", "").parent)
    arguments = [each.format(tmp_path / "Ann Private/texts") for each in command.split()]
    assert wordfreq(*arguments, "--out", "out").code in (0, 3)
    page = (tmp_path / "elsewhere/out/index.html").read_text("utf-8")
    assert "Private" not in page and str(tmp_path)[:12] not in page


def test_only_folders_go_and_files_of_one_name_stay_apart(write, tmp_path):
    paths = [str(write(f"deep/{shelf}/a.txt", "")) for shelf in ("one", "two")]
    message = f"{paths[0]} and/or '{paths[1]}/row 2': /no/such/folder, 1 / 2"
    shown = "deep/one/a.txt and/or 'deep/two/a.txt/row 2': /no/such/folder, 1 / 2"
    assert Folders.named_in([message]).removed(message) == shown


def test_a_path_in_a_users_own_line_stays(unrendered, tmp_path):
    wb.write_report(wb.find("see", text=f"see {tmp_path}/notes for more"), "out")
    assert f"{tmp_path}/notes" in (tmp_path / "out/index.html").read_text("utf-8")


def test_a_small_share_keeps_its_digits():
    shares = (0, 1 / 212_322, 0.0001, 0.066)
    assert [percent(share, 2) for share in shares] == ["0.00%", "0.00047%", "0.01%", "6.60%"]


@pytest.mark.parametrize("slope", [1, -1])
def test_a_legend_leaves_its_corner_only_if_a_curve_is_there(slope):
    def draw(axes):
        for offset in range(9):
            axes.plot([0, 1], [offset / 50, slope + offset / 50], label=f"$text {offset}^$")
        axes.legend(loc="upper right")

    figure = drawn(Plot("curves", "", draw))
    FigureCanvasAgg(figure).draw()
    (axes,) = figure.axes
    box = axes.get_legend().get_window_extent()
    assert box.overlaps(axes.bbox) == (slope < 0)
    assert np.all(box.min >= 0) and np.all(box.max <= figure.bbox.max)
    assert axes.bbox.height / figure.dpi == pytest.approx(2.7)
