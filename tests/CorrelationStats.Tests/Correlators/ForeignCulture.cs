using System.Globalization;

namespace CorrelationStats.Tests;

/// <summary>Formats values under a culture whose numbers look nothing like the invariant ones.</summary>
internal static class ForeignCulture
{
    public static string? Text(object value)
    {
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        foreign.NumberFormat.NumberDecimalSeparator = ",";
        foreign.NumberFormat.NegativeSign = "~";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = foreign;
        try
        {
            return value.ToString();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
