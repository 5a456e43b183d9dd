using System.Numerics;
using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>Says why a shard does not belong to a run.</summary>
internal static class ShardDifference
{
    /// <summary>The first setting that differs, such as "its seed is 2, not 1"; null if none does.</summary>
    public static string? Describe(ShardContents shard, SimulationSettings wanted, int wantedCount)
    {
        SimulationSettings found = shard.Settings;
        return Compare("seed", found.Seed, wanted.Seed)
            ?? CompareSignals(found.Signals, wanted.Signals)
            ?? Compare("rho", ExactText(found.Rho), ExactText(wanted.Rho))
            ?? Compare("number of samples", found.Samples, wanted.Samples)
            ?? Compare("kind of samples", found.SampleKind, wanted.SampleKind)
            ?? Compare("number of realizations", found.Realizations, wanted.Realizations)
            ?? Compare("correlator", KindAndSize(found.Correlator), KindAndSize(wanted.Correlator))
            ?? CompareNumbers(found.Correlator, wanted.Correlator)
            ?? Compare("number of shards", shard.Count, wantedCount)
            ?? CompareKeeping(found.KeepRealizations, wanted.KeepRealizations);
    }

    private static string? Compare<T>(string setting, T found, T wanted)
        where T : IEquatable<T> =>
        found.Equals(wanted) ? null : Invariant($"its {setting} is {found}, not {wanted}");

    /// <summary>Compares all but the ρ of two white pairs, which has a message of its own.</summary>
    private static string? CompareSignals(SignalPair found, SignalPair wanted)
    {
        if (found.Equals(wanted) || (found.IsWhite && wanted.IsWhite))
        {
            return null;
        }

        return Compare("oversampling", found.Oversampling, wanted.Oversampling)
            ?? Compare("delay", found.Delay, wanted.Delay)
            ?? Compare("last lag", found.Given.Reach, wanted.Given.Reach)
            ?? StoredSignals.NamedLags(found).Zip(StoredSignals.NamedLags(wanted))
                .Where(lags => lags.First.Value != lags.Second.Value)
                .Select(lags => Compare(
                    Invariant(lags.First.Name), ExactText(lags.First.Value), ExactText(lags.Second.Value)))
                .First();
    }

    /// <summary>Compares the thresholds, weights and products of two correlators of one kind and size.</summary>
    private static string? CompareNumbers(Correlator found, Correlator wanted)
    {
        StoredSettings.NamedList[] foundLists = StoredSettings.DefiningLists(found);
        StoredSettings.NamedList[] wantedLists = StoredSettings.DefiningLists(wanted);
        for (int list = 0; list < foundLists.Length; list++)
        {
            ReadOnlySpan<double> foundValues = foundLists[list].Values.AsSpan();
            ReadOnlySpan<double> wantedValues = wantedLists[list].Values.AsSpan();
            int index = foundValues.CommonPrefixLength(wantedValues);
            if (index < foundValues.Length)
            {
                string setting = Invariant($"{foundLists[list].ItemName} {index}");
                return Compare(setting, foundValues[index], wantedValues[index]);
            }
        }

        return null;
    }

    private static string? CompareKeeping(bool found, bool wanted)
    {
        if (found == wanted)
        {
            return null;
        }

        return found ? "it keeps its realizations" : "it does not keep its realizations";
    }

    /// <summary>The shortest digits that give ρ back, so that two texts differ just when the values do.</summary>
    private static string ExactText(Complex rho)
    {
        // Adding zero turns −0 into 0.
        string real = Invariant($"{rho.Real + 0.0}");
        if (rho.Imaginary == 0)
        {
            return real;
        }

        string plus = rho.Imaginary < 0 ? "" : "+";
        return Invariant($"{real}{plus}{rho.Imaginary}i");
    }

    private static string KindAndSize(Correlator correlator)
    {
        if (!correlator.IsQuantized)
        {
            return "unquantized";
        }

        string kind = correlator.HasProductTable ? "a product table" : "curves";
        return Invariant($"{kind} of {correlator.X.Levels} by {correlator.Y.Levels} levels");
    }
}
