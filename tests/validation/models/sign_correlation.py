"""A Monte Carlo model of how often two unrelated series agree in their changes."""

import numpy as np

BATCHES, PAIRS_IN_BATCH = 20, 20_000


def largest_p_value(inputs):
    """The share of unrelated pairs whose agreement is as lopsided as that of the table's two series.

    It is found for random walks and for independent values, and the larger is returned. The table has no flat year.
    """
    table = inputs.series
    observed = _imbalance(np.array([table.column(name) for name in table.others]))
    # NumPy keeps this generator's stream the same in every release.
    rng = np.random.RandomState(1)
    walks = values = 0
    for _ in range(BATCHES):
        noise = rng.standard_normal((2, PAIRS_IN_BATCH, len(table)))
        values += np.count_nonzero(_imbalance(noise) >= observed)
        walks += np.count_nonzero(_imbalance(noise.cumsum(axis=-1)) >= observed)
    return max(walks, values) / (BATCHES * PAIRS_IN_BATCH)


def _imbalance(pair):
    """By how many the like changes of two series outnumber the unlike ones, or the reverse."""
    first, second = np.sign(np.diff(pair))
    return np.abs((first * second).sum(axis=-1))
