"""The command line. Each command imports what it needs when it runs, to keep the others quick to start."""

import gc
import io
import signal
import sys
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from handbook.chapter.registry import load_plugins
from handbook.cli import authoring, calculating, designing, publishing, signing
from handbook.cli.common import say
from handbook.errors import HandbookError
from handbook.memory import collect_rarely
from handbook.version import VERSION

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for _group in (calculating, designing, signing, publishing, authoring):
    app.add_typer(_group.commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"handbook {VERSION}")
        raise typer.Exit


@app.callback()
def handbook(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
    plugins: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR", help="Also load the plugins in this folder; or set HANDBOOK_PLUGINS."),
    ] = None,
) -> None:
    """An engineering handbook that calculates.

    Exit status: 0 done and every required check holds; 1 a check or a verification fails; 2 bad input.
    """
    for folder in plugins or []:
        load_plugins(folder)


def _plugins_first(arguments: list[str]) -> list[str]:
    """`--plugins` belongs to no one command, so it may stand anywhere on the line."""
    first: list[str] = []
    rest: list[str] = []
    words = iter(arguments)
    for word in words:
        if word == "--plugins":
            first += [word, *islice(words, 1)]
        else:
            (first if word.startswith("--plugins=") else rest).append(word)
    return first + rest


def main() -> None:
    collect_rarely()
    # As with Ctrl-C, so that a file being written is cleared away.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(_plugins_first(sys.argv[1:]), prog_name="handbook")
    except HandbookError as error:
        say(f"error: {error}")
        sys.exit(2)
    finally:
        # There is no need to collect garbage on the way out.
        gc.freeze()
