using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>How many times the dependence of samples raises the excess kurtosis of their correlation.</summary>
/// <remarks>
/// An unquantized correlation is a sum over independent frequencies, each with a variance in proportion to
/// P = S_x·S_y. Its excess kurtosis is therefore ⟨P²⟩/⟨P⟩² times that of white signals: β for an oversampled band, and
/// about N for a line that N samples cannot resolve. A quantizer spreads the power of each signal, so the same ratio
/// for S_x² or S_y² is taken if it is larger.
/// </remarks>
internal static class SampleDependence
{
    // In units of β. This many lags of a sharp band give the ratio to about 1%.
    private const int EndlessReach = 64;

    /// <summary>The factor, from 1 to N.</summary>
    public static double KurtosisFactor(SignalPair signals, long samples)
    {
        if (signals.IsWhite)
        {
            return 1;
        }

        double lastLag = signals.Oversampling == 1 ? signals.Given.Reach : EndlessReach * signals.Oversampling;
        int reach = (int)Math.Min(lastLag, samples - 1);

        // The mean of a product of four spectra is exact on this many points.
        int points = (int)BitOperations.RoundUpToPowerOf2((uint)(4 * reach + 1));
        double[] x = SpectrumOf(signals.AutoX);
        double[] y = SpectrumOf(signals.AutoY);
        return Math.Min(Math.Max(Math.Max(Ratio(x, x), Ratio(y, y)), Ratio(x, y)), samples);

        // N samples see each lag N − |τ| times, which smooths the spectrum to their resolution.
        double[] SpectrumOf(Func<long, Complex> auto) => Array.ConvertAll(
            Transform.OfLags(lag => auto(lag) * (1 - (double)Math.Abs(lag) / samples), -reach, reach, points),
            power => Math.Max(power.Real, 0));
    }

    private static double Ratio(double[] first, double[] second)
    {
        double[] products = [.. first.Zip(second, (a, b) => a * b)];
        double mean = products.Average();
        return mean > 0 ? products.Average(product => product / mean * (product / mean)) : 1;
    }
}
