"""A million samples of a chapter's example, with every stated quantity scattering by a fifth each way."""

import sys

import numpy as np
from timing import ROOT

import handbook

case, generator = handbook.calculate(ROOT / f"examples/{sys.argv[1]}.toml"), np.random.default_rng(1)
stated = [name for name in case.case.inputs if case.chapter.inputs[name].unit.terms]
handbook.calculate_many(case, {name: case[name] * generator.uniform(0.8, 1.2, 1_000_000) for name in stated})
