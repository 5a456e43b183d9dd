using static CorrelationStats.Tests.ForeignCulture;

namespace CorrelationStats.Tests;

public class DesignTextTests
{
    [Fact]
    public void AWeakDesignGivesItsEfficiency() =>
        Text(QuantizerDesign.Free(4)).Should().Be("4 levels for weak signals: efficiency 0.882518");

    [Fact]
    public void ADegenerateDesignSaysHowManyLevelsItUses() => Text(QuantizerDesign.FixedWeights([-1, -1, 1, 1]))
        .Should().Be("4 levels (2 used) for weak signals: efficiency 0.63662");

    // Two levels at ρ = 1/2 have Υ = 1/3, both variances 8/9, and Υ′ = 4/(π√3).
    [Theory]
    [InlineData(DesignAim.Snr, "2 levels for the best SNR at ρ = 0.5: merit 0.790569")]
    [InlineData(DesignAim.PhaseSnr, "2 levels for the best phase SNR at ρ = 0.5: merit 0.612372")]
    [InlineData(DesignAim.CorrectedError, "2 levels for the best corrected error at ρ = 0.5: merit 0.871728")]
    public void AStrongDesignNamesItsAim(DesignAim aim, string expected) =>
        Text(QuantizerDesign.Uniform(2, 0.5, aim)).Should().Be(expected);
}
