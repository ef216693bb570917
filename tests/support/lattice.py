"""A second route to the true figures: a plain lattice, which shares no code with the product.

Rounding every loss down to the lattice can only lower VaR, ES and a tranche's loss, and rounding it up can
only raise them. So the two roundings enclose the truth. They do not enclose a share of ES: there they are
two estimates. What is left is floating point, and the sum over the factors, which errs by under 1e-9.
"""

import itertools
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, ndtr, ndtri

DOWN, UP = 0, 1
_FAR = 8.5  # standard deviations, beyond which a normal law has under 1e-17
_ON_A_POINT = 1e-9  # of a step: an amount that floating point has moved off the lattice
_TIE = 1e-9  # a probability this close to the tail's is equal to it


class Book(NamedTuple):
    ead: np.ndarray
    pd: np.ndarray
    lgd: np.ndarray
    rho: float
    confidence: float
    lgd_sd: np.ndarray
    lgd_law: str
    sector: np.ndarray  # of each loan, from 0
    loadings: np.ndarray  # a row for each sector and a column for each common factor
    obligor: np.ndarray | None = None  # of each loan. One obligor's PDs all differ


def _one_loss(book, loan, step, rounding):
    """The points that a defaulted loan can lose, and their probabilities."""
    ead, mean, sd = book.ead[loan], book.lgd[loan], book.lgd_sd[loan]
    if sd == 0:
        steps = ead * mean / step
        point = np.ceil(steps - _ON_A_POINT) if rounding == UP else np.floor(steps + _ON_A_POINT)
        return np.array([int(point)]), np.ones(1)
    low, high = (0, 1) if book.lgd_law == "beta" else (mean - _FAR * sd, mean + _FAR * sd)
    edges = np.arange(int(np.floor(low * ead / step)), int(np.ceil(high * ead / step)) + 1)
    if book.lgd_law == "beta":
        total = mean * (1 - mean) / sd**2 - 1
        below = np.append(betainc(mean * total, (1 - mean) * total, edges[:-1] * step / ead), 1.0)
    else:
        below = ndtr((edges * step / ead - mean) / sd)
    return edges[:-1] + rounding, np.diff(below)


def _states(book):
    """Values of a sector's factor; weights of the common factors; and, given those, each sector's law."""
    noise = np.sqrt(1 - np.sum(book.loadings**2, axis=1))
    # No term of the sum is narrower than a normal law of this deviation.
    narrowest = 1 / np.sqrt(len(book.ead) * book.rho / (1 - book.rho) + np.sum(1 / noise**2))
    x = np.arange(-_FAR, _FAR, 0.9 * narrowest)
    common = np.array(list(itertools.product(x, repeat=book.loadings.shape[1])))
    weights = np.exp(-np.sum(common**2, axis=1) / 2)
    laws = np.exp(-(((x - (book.loadings @ common.T)[:, :, None]) / noise[:, None, None]) ** 2) / 2) + 1e-300
    return x, weights / weights.sum(), laws / laws.sum(axis=2, keepdims=True)


class Lattice:
    def __init__(self, book, rounding, points=2**16):
        self._book = book
        is_normal = (book.lgd_sd > 0) & (book.lgd_law == "normal")
        widths = np.where(is_normal, book.lgd + 2 * _FAR * book.lgd_sd, np.where(book.lgd_sd, 1, book.lgd))
        # A power of two, so that round amounts lie on the lattice and keep their ties.
        step = 2.0 ** np.ceil(np.log2(book.ead @ widths / (points - 4 * len(book.ead))))
        losses = [_one_loss(book, loan, step, rounding) for loan in range(len(book.ead))]
        self._lowest = sum(min(own[0], 0) for own, _ in losses)
        self.losses = step * (self._lowest + np.arange(points))
        self._waves = [np.fft.rfft(np.bincount(own % points, p, points)) for own, p in losses]
        self._loss_waves = [
            np.fft.rfft(np.bincount(own % points, p * own * step, points)) for own, p in losses
        ]

        # Given its factor, a sector's loans are independent. So are the sectors, given the common factors.
        x, self._weights, self._laws = _states(book)
        self._pds = ndtr((ndtri(book.pd)[:, None] - np.sqrt(book.rho) * x) / np.sqrt(1 - book.rho))[
            :, :, None
        ]
        self._tables = np.ones((len(book.loadings), len(x), points // 2 + 1), complex)
        owner = np.arange(len(book.ead)) if book.obligor is None else book.obligor
        self._obligors = [np.flatnonzero(owner == number) for number in np.unique(owner)]
        for loans in self._obligors:
            self._tables[book.sector[loans[0]]] *= self._factor(loans)
        self._sectors = self._laws @ self._tables
        self.chances = self._inverted(self._weights @ self._sectors.prod(axis=0))

        self._above = np.cumsum(self.chances[::-1])[::-1] - self.chances
        self.var = self.quantile(1 - book.confidence)
        self.es = self.var + self.excess(self.var) / (1 - book.confidence)

    def _intervals(self, loans):
        """Between two thresholds of the asset value: its probability, and the loans that default there."""
        loans = loans[np.argsort(self._book.pd[loans])]
        chances = np.diff(self._pds[loans], axis=0, prepend=0, append=1)
        return [(chance, loans[place:]) for place, chance in enumerate(chances)]

    def _wave(self, loans):
        return np.prod([self._waves[loan] for loan in loans], axis=0)

    def _factor(self, loans):
        # Never 0, as shares divide.
        return sum(chance * self._wave(fallen) for chance, fallen in self._intervals(loans)) + 1e-30

    def _inverted(self, transform):
        return np.roll(np.fft.irfft(transform), -self._lowest)

    def quantile(self, tail):
        return self.losses[np.argmax(self._above <= tail * (1 + _TIE))]

    def cdf(self, level):
        return 1 - self.chances[self.losses > level].sum()

    def excess(self, level):
        return self.chances @ np.maximum(self.losses - level, 0)

    def tranche(self, attach, detach):
        low, high = attach * self._book.ead.sum(), detach * self._book.ead.sum()
        return (self.excess(low) - self.excess(high)) / (high - low)

    def shares(self):
        """Each loan's mean loss over the outcomes above VaR, and as many of those at it as fill the tail."""
        tail, at_var = 1 - self._book.confidence, self.losses == self.var
        counted = (self.losses > self.var) + at_var * (tail - self._above[at_var]) / self.chances[at_var]
        shares = np.zeros(len(self._book.ead))
        for sector, law in enumerate(self._laws):
            others = self._weights[:, None] * np.delete(self._sectors, sector, axis=0).prod(axis=0)
            whole = law.T @ others * self._tables[sector]
            for loans in (own for own in self._obligors if self._book.sector[own[0]] == sector):
                without = whole / self._factor(loans)
                for chance, fallen in self._intervals(loans):
                    there = np.sum(without * chance, axis=0)
                    for loan in fallen:
                        wave = self._loss_waves[loan] * self._wave(fallen[fallen != loan])
                        shares[loan] += self._inverted(there * wave) @ counted / tail
        return shares
