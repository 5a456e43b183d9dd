using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>Argument checks. Each rejects NaN, and names the parameter, its value and the valid range.</summary>
internal static class Require
{
    // Two ulps or so: a complex number built from polar coordinates can round to just outside the unit circle.
    private const double MagnitudeRounding = 5e-16;

    public static double Correlation(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Math.Abs(value) <= 1 ? value : throw OutOfRange(name, value, "in [-1, 1]");

    /// <summary>A point of the closed unit disc, to within rounding.</summary>
    public static Complex Correlation(Complex value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value.Magnitude <= 1 + MagnitudeRounding && Math.Abs(value.Real) <= 1 && Math.Abs(value.Imaginary) <= 1
            ? value
            : throw OutOfRange(name, value, "of magnitude at most 1");

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw OutOfRange(name, value, "finite");

    public static double Number(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        !double.IsNaN(value) ? value : throw OutOfRange(name, value, "a number");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw OutOfRange(name, value, "finite and above 0");

    public static double Between(
        double value, double low, double high, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > low && value < high
            ? value
            : throw OutOfRange(name, value, Text($"in ({low}, {high}), ends excluded"));

    public static T InRange<T>(T value, T low, T high, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : INumber<T> =>
        value >= low && value <= high ? value : throw OutOfRange(name, value, Text($"in [{low}, {high}]"));

    public static T AtLeast<T>(T value, T low, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : INumber<T> =>
        value >= low ? value : throw OutOfRange(name, value, Text($"at least {low}"));

    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class =>
        value ?? throw new ArgumentNullException(name);

    /// <summary>A copy of values that are all finite.</summary>
    public static T[] AllFinite<T>(ReadOnlySpan<T> values, [CallerArgumentExpression(nameof(values))] string name = "")
        where T : INumberBase<T>
    {
        T[] copy = values.ToArray();
        int wrong = Array.FindIndex(copy, value => !T.IsFinite(value));
        return wrong < 0 ? copy : throw Invalid(name, $"{name}[{wrong}] is {copy[wrong]}, but must be finite.");
    }

    /// <summary>Room for one result for each value, either in the values' own memory or apart from it.</summary>
    public static void Destination<T>(
        ReadOnlySpan<T> source, Span<T> destination, [CallerArgumentExpression(nameof(destination))] string name = "")
    {
        if (destination.Length < source.Length)
        {
            throw Invalid(
                name, $"{name} has room for {destination.Length} values, but must have room for {source.Length}.");
        }

        if (source.Overlaps(destination[..source.Length], out int offset) && offset != 0)
        {
            throw Invalid(
                name,
                $"{name} overlaps its source at an offset of {offset}, but must start at the same place or lie apart.");
        }
    }

    public static ArgumentOutOfRangeException OutOfRange(string name, object value, string range) =>
        new(name, Text($"{name} is {value}, but must be {range}."));

    public static ArgumentException Invalid(string name, FormattableString message) => new(Text(message), name);

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
