"""Random figures that lean with a firm's soundness. Arrays are firms by years."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scoring.arrays import Floats

PERSISTENCE = 0.85
"""Of soundness from one year to the next."""


class Sector(NamedTuple):
    name: str
    turnover: float
    current_share: float
    gross_margin: float
    risk: int


SECTORS = (
    Sector("Grain Farm", 0.8, 0.5, 0.28, 1),
    Sector("Dairy", 1.4, 0.5, 0.2, 1),
    Sector("Bakery", 1.7, 0.45, 0.25, 1),
    Sector("Pharmacy", 2.0, 0.72, 0.24, 1),
    Sector("Software House", 1.6, 0.75, 0.4, 1),
    Sector("Wholesaler", 2.2, 0.78, 0.14, 2),
    Sector("Machine Works", 1.0, 0.55, 0.24, 2),
    Sector("Haulier", 1.3, 0.4, 0.19, 2),
    Sector("Furniture Maker", 1.3, 0.58, 0.26, 2),
    Sector("Builder", 1.1, 0.7, 0.17, 3),
    Sector("Foundry", 0.9, 0.45, 0.16, 3),
    Sector("Hotel", 0.6, 0.28, 0.36, 3),
)


class Draws:
    def __init__(self, rng: np.random.Generator, firms: int, years: int) -> None:
        self.rng, self.shape = rng, (firms, years)
        self.sector = rng.integers(len(SECTORS), size=firms)
        self.soundness = rng.normal(size=self.shape)
        for year in range(1, years):
            shock = np.sqrt(1 - PERSISTENCE**2) * self.soundness[:, year]
            self.soundness[:, year] = PERSISTENCE * self.soundness[:, year - 1] + shock

    def of_sector(self, field: str) -> Floats:
        values = np.array([getattr(sector, field) for sector in SECTORS], np.float64)
        return np.broadcast_to(values[self.sector, None], self.shape)

    def trait(self) -> Floats:
        """Standard normal, and the same in every year."""
        return np.broadcast_to(self.rng.normal(size=(self.shape[0], 1)), self.shape)

    def around(self, middle: Floats | float, lean: float, spread: float) -> Floats:
        """Most of the spread is the firm's own and lasts; the rest changes each year."""
        noise = 0.95 * self.trait() + 0.3 * self.rng.normal(size=self.shape)
        return middle + lean * self.soundness + spread * noise

    def positive(self, middle: Floats | float, lean: float, spread: float) -> Floats:
        return np.exp(self.around(np.log(middle), lean, spread))

    def share(self, middle: Floats | float, lean: float, spread: float) -> Floats:
        odds = self.positive(middle / (1 - middle), lean, spread)
        return odds / (1 + odds)

    def step(self, values: Sequence[float], shares: Sequence[float], lean: float = 1.0) -> Floats:
        """One of the values, given worst first, each for about its share of the firms."""
        merit = self.around(0, lean, 0.7)
        bounds = np.quantile(merit, np.cumsum(shares)[:-1])
        return np.array(values, np.float64)[np.searchsorted(bounds, merit)]
