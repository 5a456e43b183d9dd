namespace CorrelationStats;

/// <summary>The exact distribution of a sum that takes few enough values to list, on a lattice or not.</summary>
/// <remarks>
/// The products are added one at a time: P(sum + product = v) = Σ P(product = x)·P(sum = v − x), over the values x.
/// Each term of that is the sorted list of sums, shifted by x, so a step is a series of merges. A sum with so few
/// values is just the kind in which single values are likely enough for the blur of <see cref="FourierInversion"/> to
/// matter.
/// </remarks>
internal static class SparseConvolution
{
    // Limits on time, as entries merged in all, and on memory, as entries in a list. Higher ones make longer sums
    // exact, and the first tail slower.
    private const double MaxWork = 1e8;
    private const int MaxOutcomes = 1 << 20;

    // To estimate the work, a merged list is taken to have at least this many entries for each value of the product.
    private const double LeastOutcomesPerValue = 16;

    // Sums that agree to this fraction of their size are one value, reached by adding in different orders.
    private const double RelativeRounding = 1e-13;

    // Leaving out probabilities below this cannot change a tail of 1e-300.
    private const double NegligibleProbability = 1e-315;

    // A weak input makes a few sums likely and very many unlikely. If the full list is too long, those below
    // UnlikelyProbability are left out. Tails above LeastListedTail then still keep five digits.
    private const double UnlikelyProbability = 1e-24;
    private const double LeastListedTail = 1e-13;

    /// <summary>The tail of the mean of so many products; null if it would take too long.</summary>
    /// <param name="product">The distribution of one product.</param>
    /// <param name="count">The number of products.</param>
    /// <param name="farTail">What gives the smallest tails if only the likely sums can be listed.</param>
    public static TabulatedTail? Tabulate(DiscreteProductDistribution product, double count, ITail farTail)
    {
        List<Outcome>? complete = ListSums(product, count, NegligibleProbability);
        List<Outcome>? sums = complete ?? ListSums(product, count, UnlikelyProbability);
        if (sums is null)
        {
            return null;
        }

        double[] means = [.. sums.Select(sum => sum.Value / count)];
        double[] probabilities = [.. sums.Select(sum => sum.Probability)];
        return new TabulatedTail(means, probabilities, RelativeRounding * product.MeanMagnitude)
        {
            FarTail = complete is null ? farTail : null,
            LeastListedTail = complete is null ? LeastListedTail : 0,
        };
    }

    // The values of the sum in ascending order, without the terms less likely than the cutoff. Null if too costly.
    private static List<Outcome>? ListSums(DiscreteProductDistribution product, double count, double cutoff)
    {
        Outcome[] products =
        [
            .. product.Values
                .Zip(product.Probabilities, (value, probability) => new Outcome(value, probability))
                .Where(outcome => outcome.Probability > cutoff),
        ];
        List<Outcome> sums = [.. products];
        List<Outcome> nextSums = [];
        List<Outcome> scratch = [];
        double work = 0;
        for (int added = 1; added < count; added++)
        {
            // The list only grows, so each remaining step costs at least as much as this one. Give up early if so.
            double mergedLength = Math.Max(LeastOutcomesPerValue * products.Length, sums.Count);
            double workPerStep = products.Length * (sums.Count + mergedLength);
            if (work + workPerStep * (count - added) > MaxWork)
            {
                return null;
            }

            nextSums.Clear();
            foreach (Outcome shift in products)
            {
                work += nextSums.Count + sums.Count;
                if (work > MaxWork || nextSums.Count > MaxOutcomes)
                {
                    return null;
                }

                MergeShifted(nextSums, sums, shift, cutoff, added * product.MeanMagnitude, scratch);
                (nextSums, scratch) = (scratch, nextSums);
            }

            (sums, nextSums) = (nextSums, sums);
        }

        return sums;
    }

    /// <summary>Merges two ascending lists, of which the second is first shifted by one value of the product.</summary>
    /// <param name="existing">The list that is taken as it is.</param>
    /// <param name="sums">The list to be shifted.</param>
    /// <param name="shift">The value to add to each of the sums, and the probability by which to multiply.</param>
    /// <param name="cutoff">A shifted entry that is less likely than this is left out.</param>
    /// <param name="magnitude">The typical total of the magnitudes in a sum, which sets its rounding.</param>
    /// <param name="merged">Receives the result.</param>
    private static void MergeShifted(
        List<Outcome> existing,
        List<Outcome> sums,
        Outcome shift,
        double cutoff,
        double magnitude,
        List<Outcome> merged)
    {
        merged.Clear();
        int next = 0;
        double cutoffBeforeShift = cutoff / shift.Probability;
        foreach (Outcome sum in sums)
        {
            if (sum.Probability < cutoffBeforeShift)
            {
                continue;
            }

            double value = sum.Value + shift.Value;
            double probability = sum.Probability * shift.Probability;
            double tolerance = RelativeRounding * (magnitude + Math.Abs(value));
            for (; next < existing.Count && existing[next].Value < value - tolerance; next++)
            {
                merged.Add(existing[next]);
            }

            bool isSameValue = next < existing.Count && existing[next].Value <= value + tolerance;
            if (isSameValue)
            {
                merged.Add(new Outcome(existing[next].Value, existing[next].Probability + probability));
                next++;
            }
            else
            {
                merged.Add(new Outcome(value, probability));
            }
        }

        for (; next < existing.Count; next++)
        {
            merged.Add(existing[next]);
        }
    }

    private readonly record struct Outcome(double Value, double Probability);
}
