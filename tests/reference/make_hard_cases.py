"""Writes hard.json beside this file: far tails, and curves on which the textbook formulas cancel. Needs python3-mpmath."""
import json
from pathlib import Path

import mpmath as mp

import oracle

Curve = tuple[list[float], list[float]]
mp.mp.dps = 90


def three_level(threshold: float) -> Curve:
    return [-threshold, threshold], [-1.0, 0.0, 1.0]


PAIRS: dict[str, tuple[Curve, Curve]] = {
    "three-level at 8 by two-level": (three_level(8.0), ([0.0], [-1.0, 1.0])),
    "three-level at 9 by 7": (three_level(9.0), three_level(7.0)),
    "nearly stuck": (([-6.5, -6.0], [-3.0, -1.0, 3.0]), ([-6.2], [-1.0, 1.0])),
    "0/1 steps that never meet at -1": (([0.5], [0.0, 1.0]), ([0.3], [0.0, 1.0])),
    "weights far from zero": (([-1.0, 0.0, 1.0], [997.0, 999.0, 1001.0, 1003.0]),) * 2,
    "even curves": (([-1.0, 1.0], [1.0, 0.0, 1.0]), ([-0.7, 0.7], [2.0, -1.0, 2.0])),
    "thresholds 1e-9 apart": (oracle.four_level(1.0, 3.0), oracle.four_level(1.0 + 1e-9, 3.0)),
}
RHOS = [1e-9, 0.02, 0.4, -0.6, 0.9, 0.969, 0.971, -0.98, 0.995, 1 - 1e-6, 1 - 1e-12, 1.0]


def orthant(h: float, k: float, rho: float) -> mp.mpf:
    """Conditions on x, which shares nothing with the library's integral over rho."""
    h, k = max(h, k), min(h, k)
    spread = mp.sqrt(1 - mp.mpf(rho) ** 2)

    def integrand(x: mp.mpf) -> mp.mpf:
        return mp.npdf(x) * mp.ncdf((rho * x - k) / spread)

    turn = mp.mpf(k) / rho
    cuts = {mp.mpf(h), *(h + mp.mpf(2) ** n for n in range(-16, 6)), *(turn + n * spread for n in range(-12, 13))}
    cuts = sorted(c for c in cuts if h <= c <= h + 32)
    scale = max(map(integrand, cuts))
    return scale * mp.quad(lambda x: integrand(x) / scale, cuts)


def main() -> None:
    cases = [dict(name=name, x=dict(thresholds=x[0], weights=x[1]), y=dict(thresholds=y[0], weights=y[1]),
                  points=[oracle.statistics(x, y, rho) | dict(slope=oracle.slope(x, y, rho) if rho < 1 else 0) for rho in RHOS])
             for name, (x, y) in PAIRS.items()]
    mp.mp.dps = 25
    corners = [(0.0, 0.0), (1.0, 1.0001), (-1.0, 2.5), (6.0, 5.0), (12.0, 12.0), (8.0, -3.0), (-0.5, 0.3), (0.001, 0.0), (3.0, 3.0)]
    orthants = [[h, k, rho, orthant(h, k, rho)] for h, k in corners for rho in (-0.99, -0.8, -0.3, 0.1, 0.69, 0.72, 0.95, 0.99999)]
    tails = [[x, mp.ncdf(-x)] for x in [n * 0.137 - 3 for n in range(290)]]
    products = [[re, im, rho, mp.exp(rho * mp.mpf(re) / s) * mp.besselk(0, mp.hypot(re, im) / s) / (2 * mp.pi * s)]
                for rho in (0.0, -0.5, 0.9, 0.99999) for s in [1 - mp.mpf(rho) ** 2]
                for re, im in [(1e-30, 0.0), (0.3, 0.001), (1.0, 0.0), (-1.5, 0.5), (40.0, -0.01)]]
    text = json.dumps(dict(cases=cases, orthants=orthants, tails=tails, products=products), default=float)
    (Path(__file__).parent / "hard.json").write_text(text + "\n")


if __name__ == "__main__":
    main()
