"""The command `site`."""

from pathlib import Path
from typing import Annotated

import typer

import handbook
from handbook.cli.common import report_broken_plugins, say
from handbook.cli.progress import progress_bar

commands = typer.Typer()


@commands.command()
def site(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Empty, or holding an earlier build.")],
    pdfs: Annotated[bool, typer.Option("--pdf/--no-pdf", help="Make each worked example's PDF.")] = True,
) -> None:
    """Build the handbook as a static website."""
    report_broken_plugins(of_all=True)
    with progress_bar("chapters") as progress:
        left_out = handbook.build_site(output, pdfs=pdfs, progress=progress)
    for reason in left_out:
        say(f"warning: {reason}")
    say(f"wrote {output / 'index.html'}")
