using CsCheck;

namespace CorrelationStats.Tests;

/// <summary>Curves for examples and for property tests.</summary>
internal static class Samples
{
    public static CharacteristicCurve PaperCurve { get; } = CharacteristicCurve.FourLevel(1, 3);

    public static Correlator Paper { get; } = Correlator.Quantized(PaperCurve);

    public static Gen<double> Rho { get; } = Gen.OneOf(Between(-1, 1), Between(-12, -1).Select(e => 1 - Math.Pow(10, e)), Between(-1, -0.95));

    public static Gen<CharacteristicCurve> AnyCurve { get; } =
        Gen.Int[1, 7].SelectMany(n => Gen.Select(Between(-3, 3).Array[n], Between(-4, 4).Array[n + 1]))
            .Select((thresholds, weights) => new CharacteristicCurve([.. thresholds.Order()], weights));

    public static Gen<CharacteristicCurve> MonotoneCurve { get; } =
        AnyCurve.Select(curve => new CharacteristicCurve(curve.Thresholds.AsSpan(), [.. curve.Weights.Order()]));

    /// <summary>Antisymmetric and monotone.</summary>
    public static Gen<CharacteristicCurve> OddCurve { get; } =
        Gen.Int[0, 3].SelectMany(n => Gen.Select(Between(0.05, 3).Array[n], Between(0.1, 4).Array[n + 1]))
            .Select((t, w) => new CharacteristicCurve([.. t.Select(v => -v).Concat(t).Append(0).Order()], [.. w.Select(v => -v).Concat(w).Order()]));

    public static Gen<double> Between(double low, double high) => Gen.Int[0, 1 << 30].Select(n => low + (high - low) * n / (1 << 30));

    /// <summary>Runs a property on the same cases every time. CsCheck's own seed fixes only the first case.</summary>
    public static void ForAll<T>(this Gen<T> cases, Action<T> property, int count = 200)
    {
        var random = new PCG(1, 20260101);
        for (int i = 0; i < count; i++)
        {
            property(cases.Generate(random, null, out _));
        }
    }

    /// <summary>The same correlator, described by its table of products.</summary>
    public static Correlator AsTable(this Correlator correlator)
    {
        var products = new double[correlator.X!.Levels, correlator.Y!.Levels];
        for (int i = 0; i < correlator.X.Levels; i++)
        {
            for (int j = 0; j < correlator.Y.Levels; j++)
            {
                products[i, j] = correlator.Product(i, j);
            }
        }

        return Correlator.FromProductTable(correlator.X.Thresholds.AsSpan(), correlator.Y.Thresholds.AsSpan(), products);
    }
}
