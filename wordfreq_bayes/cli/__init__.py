"""The `wordfreq` command. Each subcommand imports its heavy libraries only when it runs."""

import gc
import io
import os
import sys
from collections.abc import Sequence

import click

from .. import __version__
from ..errors import UsageError, WordfreqError, first_line
from ..report.table import on_one_line
from .analyze import analyze
from .batch import batch
from .compare import compare
from .count import count
from .growth import growth
from .regress import regress
from .reproduce import reproduce
from .search import search
from .simulate import simulate

BAD_DATA, WRONG_CALL, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141


@click.group(
    commands=[analyze, batch, compare, count, growth, regress, reproduce, search, simulate],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="wordfreq-bayes")
def wordfreq() -> None:
    """Fit the Yule–Simon distribution to word frequencies and other heavy-tailed counts.

    \b
    Start with:  wordfreq analyze ulysses
    """


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit code. No error leaves as a traceback."""
    try:
        with wordfreq.make_context("wordfreq", list(arguments)) as context:
            wordfreq.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as ending:
        return ending.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message(), err=True)
        return WRONG_CALL
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "wordfreq"
        return _fail(
            f"{' '.join(error.format_message().split())} See `{command} --help`.", WRONG_CALL
        )
    except WordfreqError as error:
        return _fail(error.message, WRONG_CALL if isinstance(error, UsageError) else BAD_DATA)
    except KeyboardInterrupt:
        click.echo("Interrupted. No file was left half written.", err=True)
        return INTERRUPTED
    except BrokenPipeError:
        # Python would try to flush again on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except MemoryError:
        return _fail("Out of memory. Use a smaller input, or fewer --jobs.", BAD_DATA)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _fail(
            f"{place}{error.strerror or error}. Check the path, its permissions and the free "
            "space.",
            BAD_DATA,
        )
    except Exception as error:
        if os.environ.get("WORDFREQ_DEBUG"):
            raise
        return _fail(
            f"Unexpected {type(error).__name__}: {first_line(error)}. This is a bug; "
            "WORDFREQ_DEBUG=1 shows where.",
            BAD_DATA,
        )
    return 0


def _fail(message: str, code: int) -> int:
    click.echo(f"Error: {on_one_line(message)}", err=True)
    return code


def main() -> None:
    # Our matrices are small and the cores go to workers, so threads in BLAS would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Loading SciPy and NLTK makes many objects and no garbage, so the collector can come rarely.
    gc.set_threshold(50_000)
    code = run(sys.argv[1:])
    gc.freeze()  # and need not sweep them all on the way out
    sys.exit(code)
