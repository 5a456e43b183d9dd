using System.Globalization;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Reads numbers as people type them, the same way in every locale.</summary>
internal static class Numbers
{
    /// <summary>Accepts <c>inf</c> and <c>Infinity</c> with either sign, but not NaN.</summary>
    public static bool TryReal(string text, out double value)
    {
        string plain = WithPlainMinus(text.Trim());
        if (plain.EndsWith("inf", StringComparison.OrdinalIgnoreCase))
        {
            // .NET knows only the whole word.
            plain += "inity";
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && !double.IsNaN(value);
    }

    /// <summary>Replaces U+2212, the minus sign that comes with a number copied from a paper.</summary>
    public static string WithPlainMinus(string text) => text.Replace('\u2212', '-');

    /// <summary>Accepts <c>0.3</c>, <c>0.4i</c> and <c>0.3-4e-1j</c>, also in parentheses as in Python.</summary>
    public static bool TryComplex(string text, out Complex value)
    {
        string plain = WithPlainMinus(text.Trim());
        plain = plain is ['(', .. var inside, ')'] ? inside.Trim() : plain;
        if (plain is not [.. var parts, 'i' or 'j' or 'I' or 'J'])
        {
            bool isNumber = TryReal(plain, out double whole);
            value = whole;
            return isNumber;
        }

        int start = StartOfImaginaryPart(parts);
        double real = 0;
        double imaginary = 0;
        bool isValid = (start == 0 || TryReal(parts[..start], out real))
            && TryReal(Coefficient(parts[start..]), out imaginary);
        value = new(real, imaginary);
        return isValid;
    }

    /// <summary>A number, or an error that calls it <paramref name="name"/>.</summary>
    public static double Real(string name, string text) => TryReal(text, out double value)
        ? value
        : throw new InputException($"{name} is '{text}', but must be a number such as 0.5.");

    /// <summary>A whole number, also written as <c>1e5</c> or <c>100_000</c>.</summary>
    public static T Whole<T>(string name, string text, T least)
        where T : IBinaryInteger<T>, IMinMaxValue<T>
    {
        string digits = text.Replace("_", "", StringComparison.Ordinal);
        if (T.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out T? value) && value >= least)
        {
            return value;
        }

        throw new InputException(
            Invariant($"{name} is '{text}', but must be a whole number from {least} to {T.MaxValue}."));
    }

    /// <summary>The place of the last sign that is not an exponent's; 0 if there is no real part.</summary>
    private static int StartOfImaginaryPart(string parts)
    {
        for (int i = parts.Length - 1; i > 0; i--)
        {
            if (parts[i] is '+' or '-' && parts[i - 1] is not ('e' or 'E'))
            {
                return i;
            }
        }

        return 0;
    }

    /// <summary>What stands before the i, as a plain number: "- 0.4" is -0.4, and a bare sign stands for 1.</summary>
    private static string Coefficient(string text)
    {
        string joined = text is ['+' or '-', ..] ? text[0] + text[1..].TrimStart() : text;
        return joined is "" or "+" or "-" ? joined + "1" : joined;
    }
}
