using System.Globalization;

namespace CorrelationStats.Tests;

public sealed class CurveTextTests : IDisposable
{
    private readonly CultureInfo _original = CultureInfo.CurrentCulture;

    public CurveTextTests()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = culture;
    }

    public void Dispose() => CultureInfo.CurrentCulture = _original;

    // For the sign of the input, A = 1, B = √(2/π), C = ⟨X²⟩, D = 2B and E = ⟨X⁴⟩.
    [Fact]
    public void MomentsAreNamedAndRoundedInEveryCulture() =>
        CharacteristicCurve.TwoLevel.Moments.ToString()
            .Should().Be("A = 1, B = 0.797885, C = 1, D = 1.59577, E = 3, mean = 0");

    [Fact]
    public void ACurveListsItsThresholdsAndWeightsInEveryCulture() =>
        CharacteristicCurve.ThreeLevel(0.612).ToString()
            .Should().Be("thresholds [-0.612, 0.612], weights [-1, 0, 1]");
}
