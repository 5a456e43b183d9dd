using System.Globalization;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Reads numbers as people type them, the same way in every locale.</summary>
internal static class Numbers
{
    /// <summary>Accepts <c>inf</c> and <c>Infinity</c> with either sign, but not NaN.</summary>
    public static bool TryReal(string text, out double value)
    {
        // U+2212 is the minus sign that comes with a number copied from a paper.
        string plain = text.Trim().Replace('\u2212', '-');
        plain += plain.EndsWith("inf", StringComparison.OrdinalIgnoreCase) ? "inity" : "";
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && !double.IsNaN(value);
    }

    public static double Real(string name, string text) =>
        TryReal(text, out double value) ? value : throw new InputException($"{name} is '{text}', but must be a number such as 0.5.");

    /// <summary>A whole number, also written as <c>1e5</c> or <c>100_000</c>.</summary>
    public static T Whole<T>(string name, string text, T least)
        where T : IBinaryInteger<T>, IMinMaxValue<T> =>
        T.TryParse(text.Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out T? value) && value >= least
            ? value
            : throw new InputException(Invariant($"{name} is '{text}', but must be a whole number from {least} to {T.MaxValue}."));
}
