namespace CorrelationStats;

/// <summary>The tail for products that just miss a lattice, as those of weights 0.33333 and 1 do.</summary>
/// <remarks>
/// The sums form clusters too narrow for <see cref="FourierInversion"/> to resolve. Magnifying each product's distance from the
/// lattice widens the clusters and, while they stay apart, keeps the order of the sums and so every tail.
/// </remarks>
internal sealed class NearLatticeTail(DiscreteLaw law, double count, double origin, double span, double gain, ITail magnified) : ITail
{
    // The steps of a finer lattice, or of a longer sum, are below a percent of any tail down to 1e-12.
    private const int MaxSteps = 1024;
    private const double MaxCount = 1e7;

    // A cluster reaches this many of its standard deviations, plus as many of the largest distance, before it meets the next.
    private const double Clearance = 40;

    public bool IsExact => false;

    /// <summary>Null if the products are on a lattice, or are near none.</summary>
    public static NearLatticeTail? Of(DiscreteLaw law, double count)
    {
        double[] values = law.Values, chances = law.Probabilities, indices = new double[values.Length], misses = new double[values.Length];
        for (int steps = 1; steps <= MaxSteps && law.Span == 0 && law.Deviation > 0 && count <= MaxCount; steps++)
        {
            for (int i = 0; i < values.Length; i++)
            {
                indices[i] = Math.Round((values[i] - law.Mode) / (values[^1] - values[0]) * steps);
            }

            // The lattice of least squares makes the clusters narrowest.
            double centre = Sums.Dot(chances, indices), covariance = 0, largest = 0;
            for (int i = 0; i < values.Length; i++)
            {
                covariance += chances[i] * (indices[i] - centre) * (values[i] - law.Mean);
            }

            double span = covariance / Sums.Variance(chances, indices, centre), origin = law.Mean - span * centre;
            for (int i = 0; i < values.Length; i++)
            {
                misses[i] = (values[i] - origin) / span - indices[i];
                largest = Math.Max(largest, Math.Abs(misses[i]));
            }

            double gain = 0.5 / Clearance / (Math.Sqrt(count * Sums.Variance(chances, misses, 0)) + largest);
            if (gain > 1 && double.IsFinite(gain))
            {
                DiscreteLaw wider = DiscreteLaw.Of(chances.Select((chance, i) => (indices[i] + gain * misses[i], chance)));
                return new(law, count, origin, span, gain, new InvertedTail(wider, count, wider.Mean));
            }
        }

        return null;
    }

    public double Above(double threshold)
    {
        if (threshold < law.Values[0] || threshold >= law.Values[^1])
        {
            return threshold < law.Values[^1] ? 1 : 0;
        }

        double place = count * (threshold - origin) / span, cluster = Math.Round(place);
        return magnified.Above((cluster + Math.Clamp(gain * (place - cluster), -0.5, 0.5)) / count);
    }

    public double Threshold(double falseAlarm)
    {
        double spread = law.Deviation / Math.Sqrt(count);
        return Crossing.Real(threshold => Above(threshold) <= falseAlarm, law.Mean + spread * StandardNormal.InverseUpperTail(falseAlarm), spread);
    }
}
