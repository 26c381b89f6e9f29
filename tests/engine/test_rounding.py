import numpy as np

from scoring.arrays import settle, settled


def test_one_number_is_rounded_to_the_same_bits_as_a_column():
    random = np.random.default_rng(0)
    spread = random.normal(size=3000) * 10.0 ** random.integers(-15, 6, 3000)
    halves = (np.arange(-200, 200) + 0.5) / 1e12
    values = np.array([*spread, *halves, 0.0, -0.0, 1e3, -1e3, np.inf, np.nan])
    with np.errstate(all="ignore"):
        assert [settled(each).hex() for each in values] == [each.hex() for each in settle(values)]
