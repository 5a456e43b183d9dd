using System.Text.Json;

namespace CorrelationStats.Tests;

public sealed class StrongDesignTests
{
    private static readonly JsonElement Searches = Reference.Load("designs.json");

    public static TheoryData<int> Cases() => [.. Enumerable.Range(0, Searches.GetArrayLength())];

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheOptimumIsThatOfAGlobalSearch(int index)
    {
        JsonElement search = Searches[index];
        (int levels, double rho) = ((int)search.Number("levels"), search.Number("rho"));
        DesignAim aim = Enum.Parse<DesignAim>(search.GetProperty("aim").GetString()!);

        QuantizerDesign design = search.GetProperty("family").GetString() switch
        {
            "free" => QuantizerDesign.Free(levels, rho, aim),
            "uniform" => QuantizerDesign.Uniform(levels, rho, aim),
            _ => QuantizerDesign.FixedWeights(Whole(search.GetProperty("weights").Numbers()), rho, aim),
        };

        design.Merit.ShouldBeNear(search.Number("merit"), 1e-9, because: search.ToString());

        double[] Whole(double[] half) => [.. Enumerable.Reverse(half).Select(weight => -weight), .. new double[levels % 2], .. half];
    }

    [Fact]
    public void NoNearbyAntisymmetricCurveHasAHigherSnr()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 10; trial++)
        {
            double rho = Math.Tanh(8 * random.NextDouble() - 4);
            var design = QuantizerDesign.Free(random.Next(3, 8), rho);
            CharacteristicCurve best = design.Curve, near = new(Shaken([.. best.Thresholds]), Shaken([.. best.Weights]));

            Correlator.Quantized(near).Statistics(rho, 1).SnrRatio.Should().BeLessThan(design.Merit);
        }

        double[] Shaken(double[] values)
        {
            double[] moved = Array.ConvertAll(values, value => value * (1 + 1e-4 * (random.NextDouble() - 0.5)));
            return [.. moved.Select((value, i) => (value - moved[^(i + 1)]) / 2)];
        }
    }

    [Theory]
    [InlineData(DesignAim.Snr)]
    [InlineData(DesignAim.PhaseSnr)]
    [InlineData(DesignAim.CorrectedError)]
    public void EveryAimMeetsTheWeakDesignAsRhoFalls(DesignAim aim)
    {
        CharacteristicCurve curve = QuantizerDesign.Free(4, -1e-5, aim).Curve;

        curve.Thresholds[2].Should().BeApproximately(0.98159882, 5e-9);
        curve.Weights[3].Should().BeApproximately(3.33587502, 5e-9);
        QuantizerDesign.ReducedFourLevel(3, 1e-5, aim).Curve.Thresholds[2].Should().BeApproximately(0.90637, 5e-6);
    }

    [Fact]
    public void NearOneTheBestThresholdsForSnrShrinkWithTheScatter() =>
        QuantizerDesign.Free(4, 1 - 1e-12).Curve.Thresholds[2].ShouldBeNear(QuantizerDesign.Free(4, 1 - 1e-8).Curve.Thresholds[2] / 100, 1e-3);

    [Fact]
    public void AWeightThatOnlyAddsNoiseIsNeverReached()
    {
        var design = QuantizerDesign.FixedWeights([-20, -3, -1, 1, 3, 20], 0.9);

        (design.LevelsUsed, design.IsDegenerate, design.HasFiniteOptimum).Should().Be((4, true, false));
        design.Curve.Thresholds[4].Should().Be(double.PositiveInfinity);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void RepeatedWeightsMakeACurveOfFewerLevels(double rho)
    {
        var design = QuantizerDesign.FixedWeights([-2, -2, 0, 0, 2, 2], rho);

        (design.LevelsUsed, design.IsDegenerate, design.HasFiniteOptimum).Should().Be((3, true, true));
        design.Merit.ShouldBeNear(QuantizerDesign.Free(3, rho).Merit, 1e-13);
    }

    [Theory]
    [InlineData(1, 0, "levels is 1*")]
    [InlineData(257, 0, "levels is 257*[2, 256]*")]
    [InlineData(17, 0.1, "levels is 17*[2, 16]*")]
    [InlineData(4, -1, "rho is -1*")]
    [InlineData(4, double.NaN, "rho is NaN*")]
    public void ARequestPastALimitIsRefusedByName(int levels, double rho, string message) =>
        FluentActions.Invoking(() => QuantizerDesign.Free(levels, rho)).Should().Throw<ArgumentException>().WithMessage(message);

    [Theory]
    [InlineData(new[] { -1.0, 2 }, "*antisymmetric*")]
    [InlineData(new[] { 1.0, -1 }, "*never descend*")]
    [InlineData(new[] { 0.0, 0 }, "*all 0*")]
    [InlineData(new[] { double.NaN, 1 }, "weights[0] is NaN*")]
    [InlineData(new double[0], "the number of weights is 0*")]
    public void WeightsOfTheWrongShapeAreRefused(double[] weights, string message) =>
        FluentActions.Invoking(() => QuantizerDesign.FixedWeights(weights)).Should().Throw<ArgumentException>().WithMessage(message);
}
