"""Writes designs.json: the best quantizers at a finite rho, by differential evolution.

The search uses no gradients, and takes its integrals from Owen's T, so it shares no method with the library.
"""
import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution
from scipy.special import ndtr, owens_t

Array = NDArray[np.float64]


def merit(thresholds: Array, weights: Array, rho: float, aim: str) -> Array:
    """The aim against the unquantized correlator, for one curve a row."""
    t = np.where(thresholds == 0, 1e-150, thresholds)
    h, k, s = t[:, :, None], t[:, None, :], np.sqrt(1 - rho**2)
    owen = owens_t(h, (k - rho * h) / (h * s))
    below = (ndtr(h) + ndtr(k)) / 2 - owen - owen.transpose(0, 2, 1) - 0.5 * (h * k < 0)
    edged = np.pad(below, ((0, 0), (1, 1), (1, 1)))
    edged[:, -1, 1:-1] = edged[:, 1:-1, -1] = ndtr(t)
    edged[:, -1, -1] = 1
    cells = np.diff(np.diff(edged, axis=1), axis=2)

    def form(matrix: Array, values: Array) -> Array:
        return np.einsum("ni,nij,nj->n", values, matrix, values)

    mean = form(cells, weights)
    if aim == "PhaseSnr":
        return mean / np.sqrt((cells.sum(axis=2) * weights**2).sum(axis=1) ** 2 - mean**2) * s / rho
    density = np.exp(-(h * h + k * k - 2 * rho * h * k) / (2 * s * s)) / (2 * np.pi * s)
    signal = mean / rho if aim == "Snr" else form(density, np.diff(weights))
    return signal * np.sqrt((1 + rho**2) / (form(cells, weights**2) - mean**2))


def evolve(family: str, levels: int, rho: float, aim: str, given: list[float] | None) -> float:
    count, centre = (levels - 1) // 2, 1 - levels % 2

    def loss(x: Array) -> Array:
        x = np.atleast_2d(x.T)
        rows = len(x)
        if family == "uniform":
            step = np.exp(x)
            t, w = step * (np.arange(1, levels) - levels / 2), np.tile(np.arange(levels) - (levels - 1) / 2, (rows, 1))
        else:
            upper = np.cumsum(np.exp(x[:, :count]), axis=1)
            t = np.hstack([-upper[:, ::-1], np.zeros((rows, centre)), upper])
            half = np.tile(given, (rows, 1)) if given else np.cumsum(np.hstack([np.ones((rows, 1)), np.exp(x[:, count:])]), axis=1)
            w = np.hstack([-half[:, ::-1], np.zeros((rows, 1 - centre)), half])
        with np.errstate(all="ignore"):
            # Beyond 5 sigma the cells lose their digits.
            return -np.nan_to_num(merit(t, w, rho, aim), posinf=0) * (t[:, -1] < 5)

    bounds = [(-7.0, 1.0)] if family == "uniform" else [(-7.0, 2.0)] * count + ([] if given else [(-4.0, 4.0)] * (levels // 2 - 1))
    found = differential_evolution(
        loss, bounds, seed=1, tol=1e-12, maxiter=1500, popsize=6 if levels > 8 else 20, recombination=0.9,
        strategy="best1bin" if levels > 8 and family == "free" else "rand1bin", vectorized=True, updating="deferred", polish=False)
    return -float(found.fun)


def search(family: str, levels: int, rho: float, aim: str, given: list[float] | None = None) -> dict[str, object]:
    """With fixed weights, outer thresholds at infinity are tried as curves of fewer levels."""
    counts = range(levels, 2, -2) if given else [levels]
    best = max(evolve(family, count, rho, aim, given and given[: count // 2]) for count in counts)
    return {"family": family, "levels": levels, "rho": rho, "aim": aim, "weights": given, "merit": best}


def main() -> None:
    cases = []
    for aim, strongest in (("Snr", 0.5), ("PhaseSnr", 0.99), ("CorrectedError", 0.8)):
        for rho in (0.3, 0.9, 0.999):
            cases += [search("free", levels, rho, aim) for levels in (3, 4, 7)]
            cases += [search("uniform", 16, rho, aim), search("fixed", 6, rho, aim, [1, 3, 20]), search("fixed", 7, rho, aim, [1, 1.2, 9])]
        cases.append(search("free", 16, strongest, aim))
    Path(__file__).with_name("designs.json").write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")


if __name__ == "__main__":
    main()
