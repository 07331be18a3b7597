"""--where, --names and --metadata, on every command."""

import zipfile

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wordfreq_bayes as wb
from tests.support import corpus_of, counts_of, invented_text
from wordfreq_bayes.sources.choice.conditions import Condition
from wordfreq_bayes.sources.choice.names import NamePattern

pytestmark = pytest.mark.usefixtures("unrendered")
POSTS = """id,author,year,day,text
a,Eliot,1860,1860-04-04,The mill stood by the river all that year.
b,"Eliot, George",1871,1871-12-01,The town talked of the doctor all that year.
c,Hardy,1891,1891-05-30,The dairy lay in the vale all that year.
d,hardy,,,The heath grew dark early all that year.
"""
OWN_WORDS = {"a": "mill", "b": "town", "c": "dairy", "d": "heath"}
FILES = ["eliot_the_mill_1860", "eliot_romola_1863", "hardy_tess_1891", "hardy_jude_1895"]
PATTERN = "{author}_{title}_{year}"


@pytest.fixture
def posts(write):
    return write("posts.csv", POSTS)


@pytest.fixture
def shelf(write):
    for seed, name in enumerate(FILES):
        file = write(f"shelf/{name}.txt", f"{name.split('_')[-2]}\n{invented_text(600, seed)}")
    return file.parent


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("author=Hardy", "cd"),
        ("Author = eliot,hardy", "acd"),
        ("author=Eliot, George", "ab"),
        ('author="Eliot, George"', "b"),
        ("author!=Hardy", "ab"),
        ("year>=1871", "bc"),
        ("year<1871", "a"),
        ("year=", "d"),
        ("day<=1871-12", "ab"),
        (["year>1860", "year<1891"], "b"),
    ],
)
def test_conditions_keep_the_rows_that_meet_them(posts, where, kept):
    corpus = corpus_of(posts, where=where)
    assert "".join(name for name, word in OWN_WORDS.items() if word in corpus.counts) == kept
    assert (corpus.details["subset"]["kept"], corpus.details["subset"]["of"]) == (len(kept), 4)


@pytest.mark.parametrize(
    ("where", "code", "phrases"),
    [
        ("autor=Hardy", 1, ["no column 'autor'", "'author', 'year'"]),
        ("author=Hardie", 1, ["Nothing in", "'Eliot'", "'Hardy'"]),
        ("year>1900", 1, ["runs from '1860' to '1891'"]),
        ("author>5", 1, ["cannot be decided", "'Eliot'"]),
        ("1860<year<1891", 2, ["give --where twice"]),
        ("year", 2, ["not a condition"]),
        ("__import__('os').mkdir('ran')=1", 1, ["no column"]),
    ],
)
@pytest.mark.parametrize("command", ["count", "compare", "batch"])
def test_a_wrong_condition_is_an_error_that_shows_the_way(
    posts, wordfreq, command, where, code, phrases
):
    assert wordfreq(command, posts, "--where", where).failed_with(code, *phrases)
    assert not (posts.parent / "ran").exists()


def test_a_slip_among_several_values_and_a_gap_are_warned_of(posts):
    assert "never 'Hardie'" in corpus_of(posts, where="author=Eliot,Hardie").warnings[0]
    assert "left out 1 with no year" in corpus_of(posts, where="year>1").warnings[0]
    assert not corpus_of(posts, where="author=Eliot,Hardy").warnings


@given(
    st.integers(-3000, 3000), st.integers(-3000, 3000), st.sampled_from("= != < <= > >=".split())
)
def test_conditions_on_numbers_agree_with_pandas(cell, limit, sign):
    expected = pd.DataFrame({"x": [cell]}).eval(f"x {'==' if sign == '=' else sign} {limit}")[0]
    assert Condition.of(f"x{sign}{limit}").holds_for(str(cell)) == expected


@pytest.mark.parametrize(
    ("pattern", "file", "fields"),
    [
        (PATTERN, "a/eliot_the_mill_1860.txt.gz", ["eliot", "the_mill", "1860"]),
        ("{genre}/{title}", "corpus/poems/to autumn.txt", ["poems", "to autumn"]),
        ("{family}.{first}.txt", "smith.emma.txt", ["smith", "emma"]),
        ("*_{year}", "eliot_the_mill_1860.xml", ["1860"]),
        ("{author} - {title}", "Barrett-Browning - Aurora.md", ["Barrett-Browning", "Aurora"]),
        ("{author}_{year}", "eliot_mill_1860.txt", []),
    ],
)
def test_a_name_is_parted_in_one_way_or_not_at_all(pattern, file, fields):
    assert list(NamePattern.of(pattern).fields_of(file).values()) == fields


@pytest.mark.parametrize("pattern", ["author_year", "{a}{b}", "{a}_{a}", "{a}_{b"])
def test_an_unsound_pattern_is_refused(shelf, wordfreq, pattern):
    assert wordfreq("count", shelf, "--names", pattern).failed_with(2, "Write it as")


def test_names_that_do_not_fit_are_reported(shelf, write, wordfreq):
    assert wordfreq("count", shelf, "--names", "{a}-{b}").failed_with(1, "No file's name")
    write("shelf/notes.txt", "Some notes.")
    assert "'notes.txt'" in corpus_of(shelf, names=PATTERN).warnings[0]


@pytest.mark.parametrize("packed", [False, True])
def test_a_subset_counts_as_its_files_alone_do(shelf, packed):
    source = shelf
    if packed:
        source = shelf.with_suffix(".zip")
        with zipfile.ZipFile(source, "w") as archive:
            for file in shelf.iterdir():
                archive.write(file, f"shelf/{file.name}")
    expected = counts_of(sorted(shelf.glob("hardy*")))
    table = pd.DataFrame({"file": FILES, "period": ["early", "early", "late", "late"]})
    assert counts_of(source, names=PATTERN, where="year>1890") == expected
    assert counts_of(source, metadata=table, where="period=late") == expected


def test_a_table_among_the_texts_is_not_counted(shelf, write):
    table = write("shelf/who.csv", "file,pen\n" + "\n".join(f"{name},{name[0]}" for name in FILES))
    assert counts_of(shelf, metadata=table) == counts_of(sorted(shelf.glob("*.txt")))
    assert len(wb.batch(shelf, metadata=table).rows) == 4


def test_only_known_endings_are_stripped_from_a_name(write):
    for seed, name in enumerate(["smith.emma", "jones.anne", "brown.jane"]):
        write(f"pupils/{name}.txt", invented_text(200, seed))
    table = write("marks.csv", "name,mark\nsmith.kate,3\njones.anne,4\nbrown.jane.docx,5\n")
    result = wb.compare("pupils", metadata=table)
    marks = {text.name: text.metadata.get("mark") for text in result.texts}
    assert marks == {"brown.jane": "5", "jones.anne": "4", "smith.emma": None}
    assert result.unmatched_rows == ("smith.kate",)


def test_the_decimal_mark_holds_for_the_metadata(shelf, write):
    scores = ["1,250", "2,500", "3,125", "4,750"]
    rows = [f"{name}\t{score}" for name, score in zip(FILES, scores, strict=True)]
    table = write("scores.tsv", "\n".join(["file\tscore", *rows]))
    as_points = pd.DataFrame({"file": FILES, "score": [1.25, 2.5, 3.125, 4.75]})
    found = wb.compare(shelf, metadata=table, decimal="comma", by="score")
    assert found.effects == wb.compare(shelf, metadata=as_points, by="score").effects
    assert (
        corpus_of(shelf, metadata=table, decimal="comma", where="score<3").details["subset"]["kept"]
        == 2
    )


@pytest.mark.parametrize("command", ["count", "analyze", "growth", "compare", "batch"])
def test_every_result_records_its_subset(shelf, wordfreq, command):
    ran = wordfreq(command, shelf, "--names", PATTERN, "--where", "year<1895", "--json")
    subset = ran.json.get("subset") or ran.json["source"]["subset"]
    assert subset == {"where": ["year<1895"], "kept": 3, "of": 4}
    printed = wordfreq(command, shelf, "--names", PATTERN, "--where", "year<1895")
    assert "year<1895" in printed.out + printed.err


def test_a_regression_takes_the_rows_that_are_kept(write):
    frame = pd.DataFrame({"k": [1, 2, 1, 5, 1, 9, 3, 1] * 5, "x": range(40), "site": [*"ab"] * 20})
    table = write("rows.csv", frame.to_csv(index=False))
    chosen = wb.regress(table, "k ~ x", where="site=b", iterations=600).to_dict()
    by_hand = wb.regress(frame[frame["site"] == "b"], "k ~ x", iterations=600).to_dict()
    assert chosen["coefficients"] == by_hand["coefficients"]
    assert chosen["source"]["subset"]["kept"] == 20


def test_a_word_list_is_cut_by_its_own_columns(write):
    table = write("list.csv", "word,pos,count\nrun,verb,5\nrun,noun,2\nelm,noun,1\n")
    assert counts_of(table, where="pos=noun") == {"run": 2, "elm": 1}


def test_groups_come_from_file_names(shelf):
    result = wb.compare(shelf, names=PATTERN, by="author")
    assert [(group.name, group.texts) for group in result.groups] == [("eliot", 2), ("hardy", 2)]


def test_named_texts_and_a_dataframe_are_chosen_too(shelf):
    texts = {name: shelf / f"{name}.txt" for name in FILES}
    table = pd.DataFrame({"file": FILES, "year": [1860, 1863, 1891, 1895]})
    frame = table.assign(text=[file.read_text() for file in texts.values()])
    named = wb.compare(texts, metadata=table, where="year>1860")
    rows = wb.compare(frame, text_column="text", where="year>1860")
    assert [text.name for text in named.texts] == [text.name for text in rows.texts] == FILES[1:]
    assert [text.mean for text in named.texts] == pytest.approx([text.mean for text in rows.texts])


def test_a_batch_has_the_metadata_as_columns_and_resumes_under_another_subset(shelf, tmp_path):
    first = wb.batch(shelf, names=PATTERN, where="author=hardy", out=tmp_path / "out")
    assert first.to_frame()[["year", "title"]].to_numpy().tolist() == [
        ["1895", "jude"],
        ["1891", "tess"],
    ]
    assert wb.batch(shelf, names=PATTERN, where="year>1860", out=tmp_path / "out").reused == 2


@pytest.mark.parametrize("each", ["file", "document"])
def test_a_batch_counts_a_file_anew_when_another_part_of_it_is_chosen(posts, tmp_path, each):
    def tokens(where):
        result = wb.batch(posts, each=each, where=where, out=tmp_path / "out")
        return sum(row["tokens"] for row in result.rows)

    assert [tokens("id=a"), tokens("id=a,d"), tokens(())] == [9, 17, 35]


def test_a_resumed_batch_takes_changed_metadata(posts, write, tmp_path):
    for mark in "12":
        table = write("marks.csv", f"id,mark\na,{mark}\nb,7\nc,7\nd,7\n")
        result = wb.batch(posts, each="document", metadata=table, out=tmp_path / "out")
        assert result.rows[0]["mark"] == mark
