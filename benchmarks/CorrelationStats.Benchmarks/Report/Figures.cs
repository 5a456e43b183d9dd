namespace CorrelationStats.Benchmarks;

/// <summary>Numbers to three significant digits, with a dash for one that was not measured.</summary>
internal static class Figures
{
    public const string Missing = "–";

    public static string Time(double? nanoseconds) => Scaled(nanoseconds * 1000, ["ps", "ns", "µs", "ms", "s"]);

    public static string Memory(long? bytes) => bytes < 1000 ? $"{bytes} B" : Scaled(bytes, ["B", "kB", "MB", "GB"]);

    public static string Ratio(double? ratio) => ratio is { } value && double.IsFinite(value) ? $"{Digits(value)}×" : Missing;

    private static string Scaled(double? amount, string[] units)
    {
        if (amount is not { } value)
        {
            return Missing;
        }

        int unit = 0;
        for (; value >= 999.5 && unit < units.Length - 1; unit++)
        {
            value /= 1000;
        }

        return $"{Digits(value)} {units[unit]}";
    }

    private static string Digits(double value) => value >= 99.95 ? $"{value:F0}" : value >= 9.995 ? $"{value:F1}" : value >= 0.9995 ? $"{value:F2}" : $"{value:F3}";
}
