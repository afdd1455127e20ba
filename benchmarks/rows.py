"""The chapters with lists of rows: their examples, and their lists at the limit."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import tomli_w
from timing import HANDBOOK, ROOT, Figure, against_floor

import handbook

MOST_ROWS, MOST_EXCITATIONS = 50, 200


def at_their_limit() -> dict[str, dict[str, Any]]:
    """Return, for each chapter, the inputs that make its example's lists as long as they may be."""
    rows = range(MOST_ROWS)
    return {
        "motor-drive": {
            "stages": [{"name": f"s{n}", "ratio": 1.06, "efficiency": 0.998} for n in rows],
            "coupling_after": "s25",
        },
        "torsional-vibration": {
            "inertias": [{"name": f"m{n}", "inertia": f"{1 + n % 3} kg*m^2"} for n in rows],
            "springs": [{"name": f"k{n}", "stiffness": "900 kN*m/rad"} for n in rows[1:]],
            "excitations": [
                {"name": f"e{n}", "at": f"m{n % 20}", "order": 1 + n // 20, "torque": "9 N*m", "phase": f"{n} rad"}
                for n in range(MOST_EXCITATIONS)
            ],
        },
        "shaft": {
            "segments": [{"length": "20 mm", "diameter": f"{60 + n % 2 * 4} mm"} for n in rows],
            "bearing_b": "985 mm",
            "loads": [
                {"name": f"l{n}", "position": f"{20 * n + 5} mm", "mass": "1 kg", "torque": f"{(-1) ** n} N*m"}
                for n in rows
            ],
            "notches": [
                {"name": f"n{n}", "kind": "groove", "position": f"{20 * n + 14} mm", "depth": "1 mm"} for n in rows
            ],
        },
    }


def lists(folder: Path) -> Iterator[Figure]:
    for chapter, changes in at_their_limit().items():
        example = ROOT / f"examples/{chapter}.toml"
        yield Figure(f"cold calc of {chapter}", against_floor([HANDBOOK, "calc", example], folder)[0], "floors", 0.6)
        inputs = {**handbook.load_case(example).inputs, **changes}
        (folder / "long.toml").write_text(tomli_w.dumps({"chapter": chapter, "inputs": inputs}), "utf-8")
        yield Figure(
            "  its lists at their limit", against_floor([HANDBOOK, "calc", "long.toml"], folder)[0], "floors", 3
        )
