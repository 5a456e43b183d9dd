using System.Globalization;

namespace CorrelationStats.Tests;

public class IntervalTests
{
    [Theory]
    [InlineData(0.89231249, 0.90429651, "[0.892312, 0.904297]")]
    [InlineData(-0.5, double.PositiveInfinity, "[-0.5, Infinity]")]
    [InlineData(0.1, 0.1, "[0.1, 0.1]")]
    [InlineData(double.NaN, double.NaN, "[NaN, NaN]")]
    [InlineData(0.99999961, 0.99999972, "[0.9999996, 0.9999997]")]
    [InlineData(1, 1.0000000000000002, "[1, 1.0000000000000002]")]
    public void TheTextTellsTheEndsApartInEveryCulture(double low, double high, string expected)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo original = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = culture;
            new Interval(low, high).ToString().Should().Be(expected);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }
}
