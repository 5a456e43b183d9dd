using System.Globalization;

namespace CorrelationStats;

/// <summary>Writes a value with its error, for the <c>ToString</c> of results.</summary>
internal static class WithError
{
    // A double has no more decimals than this to show for a value near 1.
    private const int MostDecimals = 15;

    /// <summary>
    /// Both numbers to the second significant digit of the error, such as "0.5012 ± 0.0031", in any culture.
    /// </summary>
    public static string Format(double value, double error)
    {
        double decimals = 1 - Math.Floor(Math.Log10(error));

        // An error that is zero, tiny, huge or not a number sets no useful count of decimals.
        (string ofValue, string ofError) = decimals is >= 0 and <= MostDecimals
            ? ($"F{(int)decimals}", $"F{(int)decimals}")
            : ("G6", "G2");
        CultureInfo invariant = CultureInfo.InvariantCulture;
        return $"{value.ToString(ofValue, invariant)} ± {error.ToString(ofError, invariant)}";
    }
}
