"""--format matrix: a row is a document or a site, and a column a word or a species."""

import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.support import corpus_of, counts_of

pytestmark = pytest.mark.usefixtures("unrendered")
BIRDS = pd.DataFrame(
    {"wren": [5, 0, 2], "robin": [1, 3, 1], "rook": [0, 1, 9], "teal": [1, 1, 1]},
    pd.Index(["marsh", "wood", "field"], name="site"),
)
TOTALS = BIRDS.sum().to_dict()
SAVED = {
    "plain": BIRDS.to_csv(),
    "no name above the names": BIRDS.rename_axis(None).to_csv(),
    "R's short header": BIRDS.to_csv(sep="\t", index_label=False),
    "numbered rows": BIRDS.reset_index(drop=True).to_csv(),
    "no names": BIRDS.to_csv(index=False),
    "numbered plots": BIRDS.set_axis([101, 205, 207]).rename_axis("plot").to_csv(),
    "blank for none": BIRDS.replace(0, "").to_csv(sep=";"),
    "described": BIRDS.assign(habitat=[*"aab"], year=2019).to_csv(),
    "turned": BIRDS.T.rename_axis("species").to_csv(),
    "totals": pd.concat([BIRDS, BIRDS.sum().to_frame("Total").T])
    .pipe(lambda frame: frame.assign(Total=frame.sum(axis=1)))
    .to_csv(),
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
def test_a_matrix_as_people_save_it(write, saved):
    assert counts_of(write("birds.csv", saved), format="matrix") == TOTALS


def test_a_column_of_measurements_is_no_species(write, wordfreq):
    file = write("birds.csv", BIRDS.assign(acidity=[5.5, 6.1, 7.2]).to_csv())
    assert wordfreq("count", file, "--format", "matrix").failed_with(1, "acidity", "--exclude")
    assert counts_of(file, format="matrix", exclude="acidity") == TOTALS


def test_its_rows_can_be_chosen_compared_and_measured(write):
    file = write("birds.csv", SAVED["described"])
    chosen = corpus_of(file, format="matrix", where="habitat=a")
    assert dict(chosen.counts) == BIRDS[:2].sum().to_dict() and chosen.items == "items"

    alone = [
        wb.analyze(row[row > 0].tolist(), iterations=1500).exact.mean for _, row in BIRDS.iterrows()
    ]
    compared = wb.compare(file, format="matrix", method="whole")
    rows = wb.batch(file, format="matrix", each="document").rows
    assert [text.name for text in compared.texts] == [row["name"] for row in rows] == [*BIRDS.index]
    assert [text.mean for text in compared.texts] == pytest.approx(alone)
    assert [row["mean"] for row in rows] == pytest.approx(alone)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (("44260", "44291"), {"oak": 5, "ash": 3}),
        (("20210305", "20210405"), {"oak": 5, "ash": 3}),
        (("4", "7"), {"oak": 5, "ash": 3, "date": 11}),
    ],
)
def test_a_date_saved_as_a_number_is_no_species(write, cells, expected):
    file = write("sites.csv", "site,date,oak,ash\nA,{},2,3\nB,{},3,0\n".format(*cells))
    assert counts_of(file, format="matrix") == expected
