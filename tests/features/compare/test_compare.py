"""Comparing a corpus: its texts, its metadata, and what is true of real novels."""

import json
import lzma
import runpy
import zipfile

import numpy as np
import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.support import NOVELS, ROOT, invented_text
from wordfreq_bayes.features.common.many import job
from wordfreq_bayes.sources.collector import Collector
from wordfreq_bayes.sources.remote.novels import editions

pytestmark = pytest.mark.usefixtures("unrendered")
METADATA = "file,Title,period\n" + "".join(f"t{n}.xml,Tale {n},{'ab'[n % 2]}\n" for n in range(6))


@pytest.fixture
def tales(write):
    for n in range(6):
        write(f"tales/t{n}.txt", invented_text(1000 + 100 * n, n))
    return write("tales/meta.csv", METADATA)


def reasons(result):
    return {each.name: each.reason for each in result.left_out}


def test_the_english_novels_agree_with_the_reference(shared, reference):
    asked = {"metadata": shared / "eltec/eng-metadata.tsv", "out": "out", "jobs": 2}
    for formula, expected in reference("groups.json").items():
        result = wb.compare(shared / "eltec/eng", formula=formula, **asked)
        mean, sd = np.array([(effect.mean, effect.sd) for effect in result.effects]).T
        assert np.all(np.abs(mean - expected["estimate"]) < np.array(expected["se"]) / 3)
        assert sd == pytest.approx(expected["se"], rel=0.2)
        spread = [expected["sd_between_texts"], expected["sd_between_authors"]]
        assert list(result.spread.values()) == pytest.approx(spread, rel=0.2)
        assert result.groups_differ is False
    table = pd.read_csv(shared / "reference/eltec.tsv", sep="\t", index_col="name")
    ours = result.to_frame().loc[table.index]
    assert (result.tokens, result.unmatched_rows) == (10_000, ("ENG18460_Reynolds",))
    assert (ours["mle"] - table["mle_at_10000"]).abs().mean() < 0.01
    assert (ours["se"] / table["se_at_10000"]).median() == pytest.approx(1, abs=0.1)


def test_a_novel_is_like_a_piece_of_itself_and_unlike_another(shared, write):
    rng, paths = np.random.default_rng(0), sorted((shared / "eltec/eng").iterdir())
    novels = [
        lzma.decompress(path.read_bytes()).decode().split()
        for path in rng.choice(paths, 16, replace=False)
    ]
    starts = [rng.integers(len(novel) * 3 // 4) for novel in novels]
    quarters = [novel[at : at + len(novel) // 4] for novel, at in zip(novels, starts, strict=True)]

    def contest(*texts):
        frame = pd.DataFrame({"text": map(" ".join, texts)})
        tokens = min(wb.count(text=text).spectrum.tokens for text in frame["text"])
        (pair,) = wb.compare(frame, text_column="text", tokens=tokens).differences
        return pair.mean, pair.clear

    gaps, clear = np.array(list(map(contest, novels, quarters))).T
    # Thinning gives 0.07 here. At 8%, five clear cases of 16 come once in 150 samples.
    assert abs(gaps.mean()) < 0.015 + 2 * gaps.std() / 4 and clear.sum() < 5
    assert sum(contest(*novels[at : at + 2])[1] for at in range(0, 16, 2)) >= 3


def test_the_bundled_stretches_are_those_of_the_texts(shared):
    made = runpy.run_path(str(ROOT / "corpora/make_counts.py"))["made"]
    for edition in editions().values():
        for tokenizer in ("words", "paper"):
            shipped = ROOT / f"corpora/counts/{edition.name}.{tokenizer}.stretches.xz"
            _, steps = made(edition, tokenizer, shared / "novels")
            assert lzma.decompress(shipped.read_bytes()) == steps
    assert sum(path.stat().st_size for path in ROOT.glob("corpora/counts/*.xz")) < 5_000_000


def test_the_novels_compare_offline_as_from_their_texts(shared):
    bundled, real = (
        wb.batch(NOVELS, tokens=10_000, corpora=folder).to_frame().filter(like="equal_")
        for folder in (None, shared / "novels")
    )
    assert (bundled - real).abs().max().max() < 0.005
    offline, from_text = (
        wb.measure_stability("ulysses", corpora=c) for c in (None, shared / "novels")
    )
    assert offline == from_text and offline.varies


def test_a_folder_with_its_metadata(tales, write, wordfreq):
    write("tales/README.md", invented_text(1200))
    write("tales/stub.txt", "To be written.")
    write("tales/stray.txt", invented_text(1200))
    write("tales/list.csv", "word,count\nelm,2000\nash,1\n")
    write("tales/meta.csv", METADATA.replace("4,a", "4,") + "stub,,a\nlost,,b\nlist,,b\n")
    ran = wordfreq("compare", "tales", "--metadata", tales, "--by", "period", "--jobs", 1, "--json")
    assert ran.code == 0, ran.err
    result, left_out = ran.json, {each["name"]: each["reason"] for each in ran.json["left_out"]}
    assert (result["method"], result["measure"], result["tokens"]) == ("windows", "rho", 1000)
    assert [text["title"] for text in result["texts"]] == [f"Tale {n}" for n in (0, 1, 2, 3, 5)]
    assert [(group["name"], group["texts"]) for group in result["groups"]] == [("a", 2), ("b", 3)]
    assert [effect["name"] for effect in result["effects"]] == ["Intercept", "period[T.b]"]
    causes = {"README": "name", "stub": "only 3", "stray": "no row", "t4": "empty", "list": "table"}
    assert left_out.keys() == causes.keys()
    assert all(cause in left_out[name] for name, cause in causes.items())
    assert result["unmatched_rows"] == ["lost"] and "name no text: 'lost'" in ran.err


def test_every_form_of_a_corpus_gives_the_same_figures(tales, write):
    paths, frame = sorted(tales.parent.glob("t?.txt")), pd.read_csv(tales)
    expected = [text.mean for text in wb.compare(paths).texts]
    with zipfile.ZipFile("tales.zip", "w") as archive:
        for path in paths:
            archive.write(path, path.name)
    documents = frame.assign(text=[path.read_text() for path in paths])
    documents.to_csv("documents.csv", index=False)
    documents.to_excel("documents.xlsx", index=False)
    results = [
        wb.compare("tales", metadata=tales, by="period", jobs=2),
        wb.compare("tales/*.txt", metadata=frame.set_index("file"), by="period"),
        wb.compare("tales.zip", metadata=frame, by="period"),
        wb.compare({path.stem: path for path in paths}, metadata=frame, by="period"),
        *(wb.compare(d, text_column="text", by="period") for d in (documents, "documents.csv")),
        wb.compare("documents.xlsx", text_column=4, by="period"),
    ]
    for result in results:
        assert [text.mean for text in result.texts] == pytest.approx(expected)
        means = [group.mean for group in result.groups]
        assert means == pytest.approx([group.mean for group in results[0].groups])
        assert not result.left_out


def test_two_folders_stay_two_corpora(write):
    for name in ("a/1", "a/2", "b/1", "b/2"):
        write(f"{name}.txt", invented_text(500))
    assert [(t.name, t.whole["tokens"]) for t in wb.compare(["a", "b"]).texts] == [
        ("a", 1000),
        ("b", 1000),
    ]
    metadata = pd.DataFrame({"path": ["a/1", "a\\2.txt", "./b/1.txt", "b/2"], "g": [*"xxyy"]})
    assert [group.texts for group in wb.compare(["a", "b"], metadata=metadata, by="g").groups] == [
        2,
        2,
    ]
    with pytest.raises(wb.WordfreqError, match=r"could be \S*a/1\.txt or \S*b/1\.txt"):
        wb.compare(["a", "b"], metadata=metadata.assign(path=["1", "a/2", "b/1", "b/2"]))


def test_a_tiny_text_sets_the_length_only_among_named_ones(tales, write):
    tiny, paths = write("tales/tiny.txt", invented_text(60)), sorted(tales.parent.glob("t?.txt"))
    named = wb.compare([*paths, tiny])
    assert named.tokens == 60 and "With --tokens 1000" in named.warnings[0]
    assert wb.compare("tales").tokens == wb.batch([*paths, tiny]).equal_tokens == 1000
    assert reasons(wb.compare(paths, tokens=1200)).keys() == {"t0", "t1"}


def test_a_second_run_reads_only_what_has_changed(tales, write, monkeypatch):
    first, reads, read = wb.compare("tales/*.txt", out="out"), [], job.read
    monkeypatch.setattr(job, "read", lambda *args: reads.append(args) or read(*args))
    again = wb.compare("tales/*.txt", out="out", metadata=tales, by="period")
    assert not reads and [t.mean for t in again.texts] == [t.mean for t in first.texts]
    write("tales/t3.txt", invented_text(1300, 9))
    assert wb.compare("tales/*.txt", out="out").texts[3].mean != first.texts[3].mean
    assert {sources[0].name for sources, *_ in reads} == {"t3"}


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        ("--by perod", 1, "Did you mean 'period'"),
        ("--by period --formula ~Title", 2, "must have the --by column"),
        ("--formula k~period", 2, "must start with ~"),
        ("--formula ~period+(period|file)", 2, "(1 | author)"),
        ("--formula ~period+(1|autor)", 1, "no column 'autor'"),
        ("--by Title", 1, "only 6 texts"),
        ("--name-column period", 1, "no row that names a text"),
        ("--tokens 1500", 1, "Lower --tokens"),
        ("--tokens 500 --method whole", 2, "no common length"),
    ],
)
def test_a_wrong_question_is_explained(tales, wordfreq, flags, code, message):
    ran = wordfreq("compare", "tales", "--metadata", tales, "--jobs", 1, *flags.split())
    assert ran.failed_with(code, message)


def test_what_cannot_be_done_is_refused(tales, write, wordfreq):
    assert wordfreq("compare", "tales", "--by", "period").failed_with(2, "--metadata")
    twice = write("twice.csv", METADATA + "t1,Other,a\n")
    assert wordfreq("compare", "tales", "--metadata", twice).failed_with(1, "row 8", "already, 3")
    with pytest.raises(wb.WordfreqError, match="need the running text"):
        wb.compare([wb.count("ulysses"), "moby-dick"], method="windows")


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_metadata_with_no_column_of_numbers(tales, separator, encoding):
    frame = pd.read_csv(tales).assign(author="Mérimée, Prosper")
    frame.to_csv(tales, sep=separator, encoding=encoding, index=False)
    assert wb.compare("tales", metadata=tales).texts[0].metadata == frame.iloc[0].to_dict()


def test_row_numbers_and_other_folders_do_not_pass_for_names(write):
    for number in (1, 2, 3):
        write(f"f/{number}.txt", invented_text(300, number))
    from_r = write("r.csv", '"","file","x"\n"1","3.txt",c\n"2","1.txt",a\n"3","2.txt",b\n')
    result = wb.compare("f", metadata=from_r)
    assert (result.name_column, result.to_frame()["x"].tolist()) == ("file", [*"abc"])
    with pytest.raises(wb.WordfreqError, match="both 'rating' and 'file'"):
        wb.compare("f", metadata=pd.DataFrame({"rating": [1, 2, 3], "file": [3, 1, 2]}))
    elsewhere = pd.DataFrame({"file": ["f/1.txt", "m/1.txt", "f/2.txt", "m/3.txt"]})
    assert wb.compare("f", metadata=elsewhere).unmatched_rows == ("m/1.txt", "m/3.txt")


def test_stubs_do_not_set_the_length_even_when_they_are_many():
    texts = ["elm", "elm ash", "oak and ash", invented_text(900), invented_text(800, 1)]
    assert wb.compare(pd.DataFrame({"text": texts}), text_column="text").tokens == 800


def test_a_bad_row_or_member_is_named_and_stops_no_other(write):
    texts = [invented_text(300), "e" * 10_001, "1 2 3", invented_text(300, 1)]
    result = wb.compare(pd.DataFrame({"text": texts}), text_column="text")
    assert "more than 10,000 characters" in reasons(result)["row 1"]
    assert "holds no words" in reasons(result)["row 2"]
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.writestr("a.txt", texts[0])
        archive.writestr("b.txt", texts[3])
        archive.writestr("c.jsonl", '{"text": "1 2"}\n{"text": "3"}\n')
    assert "c.jsonl holds no words" in wb.compare("all.zip").warnings[0]


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"by": "perod"}, "Did you mean 'period'"),
        ({"by": "period", "author": "writer"}, "no column 'writer'"),
        ({"by": "shelf"}, "the same in every row"),
        ({"formula": "~ np.logg(year)"}, "cannot be used"),
    ],
)
def test_a_wrong_question_is_refused_before_any_word_is_counted(monkeypatch, asked, message):
    frame = pd.DataFrame({"text": "An elm and an ash.", "period": [*"ab"] * 150, "shelf": "x"})
    frame = frame.assign(year=range(300))
    frame.to_csv("posts.csv", index=False)
    monkeypatch.setattr(Collector, "add_opened", lambda *_: pytest.fail("a text was read"))
    for source in ("posts.csv", frame):
        with pytest.raises(wb.WordfreqError, match=message):
            wb.compare(source, text_column="text", **asked)


def test_files_with_no_metadata_are_not_read_in_vain(tales, monkeypatch):
    monkeypatch.setattr(Collector, "add_opened", lambda *_: pytest.fail("a text was read"))
    with pytest.raises(wb.WordfreqError, match="need `metadata`"):
        wb.compare("tales/*.txt", by="period")


def test_a_group_or_column_that_comes_late_is_no_fault(write):
    rows = [{"text": invented_text(60, number)} for number in range(260)]
    for number, row in enumerate(rows[220:]):
        row["period"] = "ab"[number // 20]
    result = wb.compare(write("posts.jsonl", "\n".join(map(json.dumps, rows))), by="period")
    assert [group.texts for group in result.groups] == [20, 20]


@pytest.mark.parametrize(
    "asked", [{}, {"min_count": 2}, {"method": "thinning"}, {"stem": "english"}]
)
def test_rows_get_the_figures_that_files_get(write, asked):
    texts = [invented_text(length, seed) for seed, length in enumerate([200, 215, 900, 5000])]
    paths = [write(f"t{number}.txt", text) for number, text in enumerate(texts)]
    files = wb.compare(paths, tokens=200, **asked)
    rows = wb.compare(pd.DataFrame({"text": texts}), text_column="text", tokens=200, **asked)
    assert rows.to_frame().to_numpy() == pytest.approx(files.to_frame().to_numpy(), rel=1e-4)
    for row, file in zip(rows.texts, files.texts, strict=True):
        assert row.whole["interval"] == pytest.approx(file.whole["interval"], rel=1e-3)
