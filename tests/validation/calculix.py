"""Running CalculiX on an input deck."""

import os
import subprocess
import tempfile
from pathlib import Path

from support import need_program


def run_calculix(deck):
    """Solve a deck, and return the text of its `.dat` and `.frd` files."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "job.inp").write_text(deck)
        one_thread = {**os.environ, "OMP_NUM_THREADS": "1"}
        command = [need_program("ccx"), "job"]
        done = subprocess.run(command, cwd=folder, env=one_thread, capture_output=True, text=True, check=False)
        assert "Job finished" in done.stdout and "*ERROR" not in done.stdout, done.stdout[-2000:]
        return (folder / "job.dat").read_text(), (folder / "job.frd").read_text()


def printed_blocks(dat, heading):
    """The rows of numbers under each heading of a `.dat` file that starts with `heading`, in order of time."""
    blocks = []
    rows = []
    for line in filter(None, map(str.strip, dat.splitlines())):
        if line[0].isalpha():
            rows = []
            if line.startswith(heading):
                blocks.append(rows)
        else:
            rows.append([float(word) for word in line.split() if not word[0].isalpha()])
    return blocks
