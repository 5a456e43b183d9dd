"""Prints the expected figures of the likelihood tests, from 40-digit quadrature and numerical derivatives."""

from typing import Callable, Sequence

from mpmath import erfinv, exp, findroot, inf, log, mp, mpf, ncdf, npdf, nstr, quad, sqrt

mp.dps = 40
Table = Sequence[Sequence[int]]
STEP = mpf(10) ** -14


def between(low: mpf, high: mpf) -> mpf:
    return ncdf(-low) - ncdf(-high) if low > 0 else ncdf(high) - ncdf(low)


def cell(x0: mpf, x1: mpf, y0: mpf, y1: mpf, rho: mpf) -> mpf:
    spread = sqrt(1 - rho * rho)

    def density(x: mpf) -> mpf:
        return npdf(x) * between((y0 - rho * x) / spread, (y1 - rho * x) / spread)

    peak = min(max(rho * min(max(0, y0), y1), x0), x1)
    marks = [c + sign * spread * mpf(4) ** n for c in (peak, y0 / rho, y1 / rho) for sign in (-1, 1) for n in range(-5, 3)]
    points = sorted({x0, x1, peak, *(m for m in marks if x0 < m < x1)})
    scale = density(peak)
    return scale * quad(lambda x: density(x) / scale, points, method="gauss-legendre")


def derivative(function: Callable[[mpf], mpf], at: mpf) -> mpf:
    return (function(at + STEP) - function(at - STEP)) / (2 * STEP)


def margins(totals: Sequence[int]) -> list[mpf]:
    return [sqrt(2) * erfinv(2 * mpf(sum(totals[: i + 1])) / sum(totals) - 1) for i in range(len(totals) - 1)]


def peak_of(table: Table, start: float, known: Sequence[float] = ()) -> mpf:
    x = [-60, *(known or margins([sum(row) for row in table])), 60]
    y = [-60, *(known or margins([sum(column) for column in zip(*table)])), 60]

    def height(rho: mpf) -> mpf:
        return sum(n * log(cell(x[i], x[i + 1], y[j], y[j + 1], rho)) for i, row in enumerate(table) for j, n in enumerate(row) if n)

    return findroot(lambda rho: derivative(height, rho), (mpf(start), mpf(start) - 1e-9), tol=1e-20, verify=False)


def show_cell(x0: float, x1: float, y0: float, y1: float, z: float) -> None:
    def height(at: mpf) -> mpf:
        edges = [mpf(max(min(edge, 90), -90)) for edge in (x0, x1, y0, y1)]
        return log(cell(*edges, 1 - 2 / (1 + exp(2 * at))))

    print("cell", x0, x1, y0, y1, z, nstr(height(mpf(z)), 17), nstr(derivative(height, mpf(z)), 17), flush=True)


if __name__ == "__main__":
    show_cell(1, inf, -inf, -1, 5)
    show_cell(1, inf, -inf, -1, 12)
    show_cell(42, 43, 0, 0.25, 0.5)
    show_cell(45, inf, 44, inf, 1.5)
    show_cell(0.5, 0.5 + 2**-45, -1, 1, 2)
    show_cell(2, 2.03125, -2, -1.96875, 2)
    show_cell(0, 1, 0, 1, -3)
    print("table", nstr(peak_of([[625, 648, 296, 38], [625, 1423, 1065, 280], [280, 1065, 1423, 625], [38, 296, 648, 625]], 0.5), 17), flush=True)
    print("outlier", nstr(peak_of([[10**7, 100, 1], [100, 4 * 10**7, 100], [0, 100, 10**7]], 0.999985, [-1, 1]), 17))
