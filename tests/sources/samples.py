"""A small file in each format. Each holds the words of `WORDS`, and nothing else that counts."""

import io
import json

import docx

from tests.sources.test_tables import workbook
from tests.sources.test_texts import pdf, zipped

FIRST, SECOND = "The old café shut.", "The tide rose and fell."
WORDS = dict.fromkeys(["old", "café", "shut", "tide", "rose", "and", "fell"], 1) | {"the": 2}
TOKENS = [
    [
        ("The", "the", "DET"),
        ("old", "old", "ADJ"),
        ("café", "café", "NOUN"),
        ("shut", "shut", "VERB"),
        (".", ".", "PUNCT"),
    ],
    [
        ("The", "the", "DET"),
        ("tide", "tide", "NOUN"),
        ("rose", "rise", "VERB"),
        ("and", "and", "CCONJ"),
        ("fell", "fall", "VERB"),
    ],
]
TEI = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader>{}</teiHeader><text><body>\n{}\n</body></text></TEI>\n'


def annotated(sentence, token):
    return "".join(
        sentence.format(n=n, rows="".join(token.format(at, *row) for at, row in enumerate(rows, 1)))
        for n, rows in enumerate(TOKENS, 1)
    )


def a_docx():
    document = docx.Document()
    document.add_paragraph(FIRST)
    document.add_paragraph(SECOND)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def an_epub():
    package = '<package><item id="a" href="a.xhtml"/><itemref idref="a"/></package>'
    container = '<container><rootfile full-path="p.opf"/></container>'
    page = f"<html><head><title/></head><body><p>{FIRST}</p>{SECOND}</body></html>"
    return zipped({"META-INF/container.xml": container, "p.opf": package, "a.xhtml": page})


# By the format's name: a file's name and content.
SAMPLES = {
    "text": ("a.txt", f"{FIRST}\n{SECOND}\n"),
    "table": ("a.csv", "word,count\n" + "".join(f"{w},{n}\n" for w, n in WORDS.items())),
    "matrix": (
        "a.csv",
        f"document,{','.join(WORDS)}\n"
        f"first,{','.join(str(n - 1) for n in WORDS.values())}\n"
        f"second,{','.join('1' for _ in WORDS)}\n",
    ),
    "documents": ("a.csv", f'id,stars,review\n1,4,"{FIRST}"\n2,5,"{SECOND}"\n'),
    "json": (
        "a.jsonl",
        "".join(
            json.dumps({"year": 1900, "text": t}, ensure_ascii=False) + "\n"
            for t in (FIRST, SECOND)
        ),
    ),
    "conllu": (
        "a.conllu",
        annotated(
            "# newdoc id = d{n}\n# sent_id = {n}\n{rows}\n", "{}\t{}\t{}\t{}\t_\t_\t0\troot\t_\t_\n"
        ),
    ),
    "vertical": (
        "a.vrt",
        annotated('<text id="d{n}">\n<s>\n{rows}</s>\n</text>\n', "{1}\t{3}\t{2}\n"),
    ),
    "tagged": ("a.txt", annotated("{rows}\n\n", "{1}_{3}_{2} ")),
    "tei": (
        "a.xml",
        TEI.format("", annotated("<s>{rows}</s>\n", '<w lemma="{2}" pos="{3}">{1}</w>')),
    ),
    "xml": (
        "a.xml",
        f"<?xml version='1.0'?>\n<book>\n<line>{FIRST}</line><line>{SECOND}</line></book>\n",
    ),
    "html": ("a.html", f"<!doctype html>\n<title>No</title>\n<p>{FIRST}<p>{SECOND}\n"),
    "markdown": ("a.md", f"---\ntitle: No\n---\n# [{FIRST}](no.html)\n\n*{SECOND}* `no`\n"),
    "subtitles": (
        "a.srt",
        f"1\n00:00:01,000 --> 00:00:02,000\n{FIRST}\n\n2\n00:00:03,000 --> 00:00:04,000\n"
        f"<i>{SECOND}</i>\n",
    ),
    "pdf": ("a.pdf", pdf([FIRST, SECOND])),
    "docx": ("a.docx", a_docx()),
    "epub": ("a.epub", an_epub()),
    "xlsx": ("a.xlsx", workbook(data=[["year", "text"], [1900, FIRST], [1901, SECOND]])),
}
