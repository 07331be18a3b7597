"""The report of a reproduction. Its figures are linked, not embedded, to keep it small in git."""

from itertools import groupby

from ..paper.examples import Panel
from ..paper.findings import Reproduction
from ..table import markdown
from . import chain_plots
from .bundle import Bundle
from .style import panels

_CAPTIONS = {
    1: "Trace, histogram and progressive mean for ρ = 5, with n = 30 (left) and n = 100 (right).",
    2: "Trace and histogram for a regression with β = (3.5, −2.2) and n = 300.",
    3: "Trace and histogram for a regression with β = (1.5, −1, 0.4) and n = 300.",
    4: "Trace and histogram for Ulysses (left) and Don Quixote (right).",
}


def add_reproduction(bundle: Bundle, reproduction: Reproduction) -> None:
    captions = {}
    for figure, group in groupby(reproduction.panels, lambda panel: panel.figure):
        _add_figure(bundle, figure, list(group))
        captions[f"figure{figure}"] = f"Figure {figure}. {_CAPTIONS[figure]}"
    blocks = [
        f"# {reproduction.title}",
        *(markdown(p).replace("\\`", "`") for p in reproduction.paragraphs),
    ]
    for name, caption, table in reproduction.tables:
        bundle.files |= {f"{name}.tex": table.to_latex(), f"{name}.csv": table.to_csv()}
        blocks += [markdown(caption), table.to_markdown().rstrip()]
    blocks += [f"![{caption}]({name}.png)\n\n{caption}" for name, caption in captions.items()]
    bundle.files["README.md"] = "\n\n".join(blocks) + "\n"
    bundle.add_result(reproduction.to_dict())
    bundle.add_page(
        "paper.html",
        title=reproduction.title,
        found=reproduction,
        captions=captions,
        warnings=reproduction.warnings,
    )


def _add_figure(bundle: Bundle, number: int, group: list[Panel]) -> None:
    """Laid out as in the paper: a column for each panel, but in Figure 3 a row."""
    kinds = 3 if number == 1 else 2
    rows, columns = (len(group), kinds) if number == 3 else (kinds, len(group))
    with bundle.figure(f"figure{number}", height=2.1 * rows) as figure:
        grid = panels(figure, rows, columns, top=0.25)
        for at, panel in enumerate(group):
            own = grid[at * kinds : (at + 1) * kinds] if number == 3 else grid[at::columns]
            chain_plots.trace(own[0], panel.draws, panel.parameter, panel.burn_in)
            chain_plots.histogram(own[1], panel.draws, panel.parameter, mark=("Truth", panel.truth))
            if kinds == 3:
                chain_plots.running_means(own[2], panel.draws, panel.parameter)
            if number in (1, 4):
                own[0].set_title(panel.label)
