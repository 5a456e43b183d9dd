using System.Numerics;

namespace CorrelationStats;

/// <summary>A frequency at which no two signals could have the given spectra.</summary>
/// <param name="Frequency">In cycles a sample.</param>
/// <param name="X">The power of x there.</param>
/// <param name="Y">The power of y.</param>
/// <param name="Cross">The magnitude of the cross-spectrum.</param>
/// <remarks>
/// Signals exist exactly if neither power is negative and |cross|² ≤ X·Y at every frequency. That is, the matrix of the
/// four spectra has no negative eigenvalue.
/// </remarks>
internal readonly record struct ImpossibleFrequency(double Frequency, double X, double Y, double Cross)
{
    // An eigenvalue may be negative by this share of the highest power. That lets through values that were rounded to
    // single precision, and lags that were cut off once they had died away.
    private const double Tolerance = 1e-6;

    // Lags are checked at eight frequencies in each period of their fastest ripple, and never at fewer than this.
    private const int PointsPerLag = 8;
    private const int FewestPoints = 4096;

    /// <summary>The worst frequency of some lags, or null if signals can have them.</summary>
    public static ImpossibleFrequency? Of(LagTable lags)
    {
        int points = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(PointsPerLag * lags.Reach, FewestPoints));
        (double[] x, double[] y, Complex[] cross) = lags.Spectra(points);
        return Worst(points, k => new(Transform.Frequency(k, points), x[k], y[k], cross[k].Magnitude));
    }

    /// <summary>The worst of some frequencies, or null if all are possible.</summary>
    public static ImpossibleFrequency? Worst(int count, Func<int, ImpossibleFrequency> spectraAt)
    {
        ImpossibleFrequency worst = default;
        double lowest = 0, highestPower = 0;
        for (int k = 0; k < count; k++)
        {
            ImpossibleFrequency here = spectraAt(k);
            double eigenvalue = (here.X + here.Y) / 2 - double.Hypot((here.X - here.Y) / 2, here.Cross);
            highestPower = Math.Max(highestPower, Math.Max(here.X, here.Y));

            // Of two that differ only by rounding, such as ±f of real signals, the first stands.
            if (eigenvalue < lowest * (1 + Tolerance))
            {
                (worst, lowest) = (here, eigenvalue);
            }
        }

        return lowest < -Tolerance * highestPower ? worst : null;
    }

    /// <summary>The error that names this frequency, and the argument that is at fault.</summary>
    public ArgumentException Refusal(string xName, string yName, string crossName)
    {
        string where = FormattableString.Invariant($"at the frequency {Frequency:G4} cycles a sample");
        if (Math.Min(X, Y) < -Tolerance * Cross)
        {
            string name = X <= Y ? xName : yName;
            return Require.Invalid(
                name, $"No signal can have {name}: {where} its spectrum is {Math.Min(X, Y):G4}, which is negative.");
        }

        string limit = FormattableString.Invariant($"{Math.Sqrt(Math.Max(X * Y, 0)):G7}");
        return Require.Invalid(
            crossName,
            $"No signals can have {crossName}: {where} its spectrum is {Cross:G7}, but the powers allow only {limit}.");
    }
}
