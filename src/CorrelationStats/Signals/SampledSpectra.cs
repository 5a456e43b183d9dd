using System.Numerics;

namespace CorrelationStats;

/// <summary>Finds the lags of signals whose spectra are known only at M evenly spaced frequencies.</summary>
/// <remarks>
/// The inverse transform gives lags that repeat every M. Keeping those up to M/2 draws the smoothest curve through the
/// points, and is exact if the true lags die out by then. Beside a sharp edge that curve can dip below zero. The lags
/// are then kept up to M and tapered by 1 − |τ|/M, which is Fejér's interpolation: it also passes through the points,
/// and is a weighted mean of them everywhere.
/// </remarks>
internal static class SampledSpectra
{
    // A lag this small is only the rounding of the transform.
    private const double Rounding = 1e-14;

    /// <summary>The lags, from spectra at f = k/M for k from 0, in any units.</summary>
    /// <param name="x">The power of x; finite.</param>
    /// <param name="y">The power of y; finite.</param>
    /// <param name="cross">The cross-spectrum; finite.</param>
    public static LagTable Lags(double[] x, double[] y, Complex[] cross)
    {
        int points = x.Length;
        double xPower = MeanPower(x, nameof(x)), yPower = MeanPower(y, nameof(y));
        double crossPower = Math.Sqrt(xPower) * Math.Sqrt(yPower);
        ImpossibleFrequency? fault = ImpossibleFrequency.Worst(points, k => new(
            Transform.Frequency(k, points),
            x[k] / xPower,
            y[k] / yPower,
            cross[k].Magnitude / crossPower));
        if (fault is { } at)
        {
            ImpossibleFrequency inGivenUnits = new(at.Frequency, at.X * xPower, at.Y * yPower, at.Cross * crossPower);
            throw inGivenUnits.Refusal(nameof(x), nameof(y), nameof(cross));
        }

        Complex[] xLags = Inverse([.. x.Select(power => (Complex)(power / xPower))]);
        Complex[] yLags = Inverse([.. y.Select(power => (Complex)(power / yPower))]);
        Complex[] crossLags = Inverse([.. cross.Select(value => value / crossPower)]);
        xLags[0] = 1;
        yLags[0] = 1;
        crossLags[0] = UnitDisc.Nearest(crossLags[0]);

        // Lag M/2 stands for both ±M/2, so each gets half.
        LagTable smoothest = Tapered(points / 2, lag => 2 * lag == points ? 0.5 : 1);
        return ImpossibleFrequency.Of(smoothest) is null
            ? smoothest
            : Tapered(points - 1, lag => 1 - (double)lag / points);

        LagTable Tapered(int reach, Func<int, double> taper)
        {
            Complex[] From(int first, Complex[] lags) =>
            [
                .. Enumerable.Range(first, reach + 1 - first)
                    .Select(lag => taper(Math.Abs(lag)) * lags[Transform.Index(lag, points)]),
            ];

            return new LagTable(From(0, xLags), From(0, yLags), From(-reach, crossLags)).Trimmed();
        }
    }

    private static double MeanPower(double[] spectrum, string name)
    {
        double mean = spectrum.Sum(power => Math.Max(power, 0) / spectrum.Length);
        return mean > 0 ? mean : throw Require.Invalid(name, $"{name} must have some power, but is nowhere above 0.");
    }

    private static Complex[] Inverse(Complex[] spectrum)
    {
        Transform.Inverse(spectrum);
        return Array.ConvertAll(spectrum, lag => new Complex(Cleaned(lag.Real), Cleaned(lag.Imaginary)));

        static double Cleaned(double part) => Math.Abs(part) < Rounding ? 0 : part;
    }
}
