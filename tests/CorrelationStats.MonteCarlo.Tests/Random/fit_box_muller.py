"""Fits the polynomials of BoxMuller.cs and prints their coefficients, lowest power first. Needs NumPy."""
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def minimax(basis: Array, target: Array) -> Array:
    """Lawson's iteration: least squares, reweighted until the largest error is least."""
    weights = np.ones(len(target))
    for _ in range(500):
        root = np.sqrt(weights)
        solution = np.linalg.lstsq(basis * root[:, None], target * root, rcond=None)[0]
        weights *= np.abs(basis @ solution - target) + 1e-18
        weights /= weights.sum()
    return solution


def fit(name: str, x: Array, y: Array, terms: int) -> None:
    """Least relative error. Each coefficient is rounded to a float in turn, and the later ones make up for it."""
    basis = np.vander(x, terms, increasing=True) / y[:, None]
    fixed: list[np.float32] = []
    left = np.ones(len(x))
    for k in range(terms):
        fixed.append(np.float32(minimax(basis[:, k:], left)[0]))
        left = left - basis[:, k] * float(fixed[-1])
    print(f"{name}: relative error {np.abs(left).max():.1e}\n   ", ", ".join(f"{c!s}f" for c in fixed))


grid = (1 - np.cos(np.pi * (np.arange(1000) + 0.5) / 1000)) / 2
f = np.sqrt(0.5) * (1 + grid) - 1
fit("-2 ln(1 + f) / f in f", f, -2 * np.log1p(f) / f, 9)
fit("sin(pi t / 2) / t in t^2", grid**2, np.sin(np.pi * grid / 2) / grid, 5)
fit("cos(pi t / 2) / (1 - t^2) in t^2", grid**2, np.sin(np.pi * (1 - grid) / 2) / ((1 - grid) * (1 + grid)), 5)
