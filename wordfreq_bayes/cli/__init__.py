"""The `wordfreq` command. Each subcommand imports its heavy libraries only when it runs."""

import os
import sys
from collections.abc import Sequence

import click

from .. import __version__
from ..errors import UsageError, WordfreqError, explained
from ..report.table import on_one_line
from ..system.progress import ticking
from .commands import analyze, app, batch, compare, find, growth, keywords, regress, reproduce
from .listings import count, search, simulate
from .process import Stopped, whole_process

BAD_DATA = 1
WRONG_CALL = 2
INTERRUPTED = 130
PIPE_CLOSED = 141
REPORTS = [analyze, batch, compare, find, growth, keywords, regress, reproduce]
LISTINGS = [count, search, simulate]


@click.group(
    commands=[*REPORTS, *LISTINGS, app],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="wordfreq-bayes")
def wordfreq() -> None:
    """Fit the Yule–Simon distribution to word frequencies and other heavy-tailed counts.

    \b
    Start with:  wordfreq analyze ulysses
    Or in your browser:  wordfreq app
    """


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit code. No error leaves as a traceback."""
    if sys.stdout is None:
        return _fail("Standard output is closed. Send it to a file, or to /dev/null.", BAD_DATA)
    try:
        with wordfreq.make_context("wordfreq", list(arguments)) as context, ticking():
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
    except KeyboardInterrupt as signal:
        click.echo("Interrupted. No file was left half written.", err=True)
        return signal.args[0] if isinstance(signal, Stopped) else INTERRUPTED
    except BrokenPipeError:
        return PIPE_CLOSED
    except Exception as error:
        if os.environ.get("WORDFREQ_DEBUG") and not isinstance(error, MemoryError | OSError):
            raise
        return _fail(explained(error), BAD_DATA)
    return 0


def _fail(message: str, code: int) -> int:
    click.echo(f"Error: {on_one_line(message)}", err=True)
    return code


def main() -> None:
    with whole_process():
        code = run(sys.argv[1:])
    sys.exit(code)
