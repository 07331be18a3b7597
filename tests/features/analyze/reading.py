"""What a result says, without drawing its report."""

from wordfreq_bayes.features.common.result import report_of
from wordfreq_bayes.report.section import Paragraph
from wordfreq_bayes.report.terminal import as_text


def said(result):
    """What the terminal shows, on one line."""
    return " ".join(repr(result).split())


def said_in_full(result):
    """What it shows with --verbose, on one line."""
    return " ".join(as_text(report_of(result).brief(verbose=True)).split())


def page_text(result):
    """Every sentence of the page."""
    sentences = []
    for section in report_of(result).sections:
        for block in section.blocks() if section else ():
            if isinstance(block, Paragraph):
                sentences.append(block.text)
            elif isinstance(block, str):
                sentences.append(block)
    return " ".join(sentences)
