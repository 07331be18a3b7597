"""What a result says, without drawing its report."""

from wordfreq_bayes.features.common.result import report_of
from wordfreq_bayes.report.section import Paragraph


def said(result):
    """What the terminal shows, on one line."""
    return " ".join(repr(result).split())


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
