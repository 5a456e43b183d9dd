namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>The same correlator as seen by inputs of another level: each threshold is divided by σ.</summary>
    /// <param name="sigma">The standard deviation of both inputs in the units of the thresholds, above 0.</param>
    public Correlator ForInput(double sigma)
    {
        Require.Positive(sigma);
        return IsQuantized ? new(X.ForInput(sigma), Y.ForInput(sigma), _products) : this;
    }

    /// <summary>The smallest ρ in (0, 1) at which the SNR rises above that of the unquantized correlator; null if it never does.</summary>
    /// <remarks>The search steps by 1/64 in ρ, and by less near 1, so it can miss a narrower excursion above 1.</remarks>
    public double? SnrCrossing()
    {
        const int Steps = 64, Halvings = 48;
        double below = 0;
        for (int i = 1; i < Steps + Halvings && IsQuantized; i++)
        {
            double rho = i < Steps ? (double)i / Steps : 1 - Math.ScaleB(1.0 / Steps, Steps - 1 - i);
            if (Excess(rho) > 0)
            {
                return Root.Find(Excess, below, rho);
            }

            below = rho;
        }

        return null;

        double Excess(double rho) => Math.Min(RealSampleStatistics(rho, 1).SnrRatio, 2) - 1;
    }

    /// <summary>The range of input level over which the weak-signal efficiency is at least the given figure; null if it is at no level.</summary>
    /// <param name="efficiency">The least efficiency, in (0, 1).</param>
    /// <returns>The standard deviation of both inputs, in the units of the thresholds. An open end is 0 or infinite.</returns>
    /// <remarks>Of several ranges, it is the one that holds σ = 1, or else the one about the greatest efficiency.</remarks>
    public Interval? InputRange(double efficiency)
    {
        Require.Between(efficiency, 0, 1);
        double[] grid = InputOctaves();
        double inside = Excess(0) >= 0 ? 0 : Peak.On(grid, Excess);
        return Excess(inside) >= 0
            ? new Interval(End(grid.Where(octave => octave < inside).Reverse()) ?? 0, End(grid.Where(octave => octave > inside)) ?? double.PositiveInfinity)
            : null;

        double Excess(double octave) => ForInput(double.Exp2(octave)).Efficiency - efficiency;

        double? End(IEnumerable<double> outwards)
        {
            double last = inside;
            foreach (double octave in outwards)
            {
                if (Excess(octave) < 0)
                {
                    return double.Exp2(Root.Find(Excess, last, octave, tolerance: 1e-16));
                }

                last = octave;
            }

            return null;
        }
    }

    // log₂ σ, from where the nearest threshold is at 16σ to where the farthest is lost in the rounding of σ.
    private double[] InputOctaves()
    {
        const double PerOctave = 8, Limit = 960;
        double[] thresholds = IsQuantized ? [.. X.Thresholds.Concat(Y.Thresholds).Select(t => Math.Log2(Math.Abs(t))).Where(double.IsFinite)] : [];
        if (thresholds.Length == 0)
        {
            return [0];
        }

        double low = Math.Clamp(thresholds.Min() - 4, -Limit, Limit), high = Math.Clamp(thresholds.Max() + 4, -Limit, Limit);
        return [.. Enumerable.Range(0, (int)((high - low) * PerOctave)).Select(i => low + i / PerOctave), .. Enumerable.Range(0, 26).Select(i => high + 2 * i)];
    }
}
