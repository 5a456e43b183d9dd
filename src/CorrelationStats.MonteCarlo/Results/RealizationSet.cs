using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>Consecutive realizations of one correlation r.</summary>
/// <param name="Moments">Their count, mean and central moments.</param>
/// <param name="Values">Each r, in order, if the simulation keeps them; otherwise empty.</param>
internal sealed record RealizationSet(RealizationMoments Moments, Complex[] Values)
{
    /// <summary>Joins sets in the order given, which fixes the rounding of the moments.</summary>
    public static RealizationSet Concatenate(RealizationSet[] sets)
    {
        RealizationMoments moments = default;
        var values = new Complex[sets.Sum(set => set.Values.Length)];
        int filled = 0;
        foreach (RealizationSet set in sets)
        {
            moments.Merge(set.Moments);
            set.Values.CopyTo(values, filled);
            filled += set.Values.Length;
        }

        return new(moments, values);
    }
}
