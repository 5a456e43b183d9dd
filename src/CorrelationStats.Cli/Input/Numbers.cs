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

    /// <summary>Accepts <c>0.3</c>, <c>0.4i</c> and <c>0.3-4e-1j</c>, also in parentheses as Python prints them.</summary>
    public static bool TryComplex(string text, out Complex value)
    {
        string plain = text.Trim().Replace('\u2212', '-');
        plain = plain is ['(', .. var inside, ')'] ? inside.Trim() : plain;
        if (plain is not [.. var parts, 'i' or 'j' or 'I' or 'J'])
        {
            bool isNumber = TryReal(plain, out double whole);
            value = whole;
            return isNumber;
        }

        // The imaginary part starts at the last sign that is not an exponent's.
        int start = Math.Max(parts.Length - 1, 0);
        while (start > 0 && !(parts[start] is '+' or '-' && parts[start - 1] is not ('e' or 'E')))
        {
            start--;
        }

        string last = parts[start..] is [('+' or '-') and var sign, .. var digits] ? sign + digits.TrimStart() : parts;
        double real = 0, imaginary = 0;
        bool valid = (start == 0 || TryReal(parts[..start], out real)) && TryReal(last is "" or "+" or "-" ? last + "1" : last, out imaginary);
        value = new(real, imaginary);
        return valid;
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
