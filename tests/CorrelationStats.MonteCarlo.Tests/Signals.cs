using System.Numerics;

namespace CorrelationStats.MonteCarlo.Tests;

/// <summary>Coloured signals that between them hold every hard case.</summary>
internal static class Signals
{
    private static readonly Dictionary<string, SignalPair> s_all = new()
    {
        ["smooth"] = Shaped(lag => Math.Pow(0.75, lag), reach: 100, rho: 0.9),
        ["nulls"] = Shaped(lag => 1 - lag / 257.0, reach: 256, rho: 0.5),
        ["line"] = Shaped(lag => lag == 0 ? 1 : 0.3 * Math.Exp(-lag * lag / 1e6) * Math.Cos(lag), reach: 4000, rho: 0.7),
        ["twice"] = SignalPair.Oversampled(2, 0.9),
        ["16 times"] = SignalPair.Oversampled(16, 0.5),
        ["identical"] = SignalPair.Oversampled(2.7, 1),
        ["opposite"] = SignalPair.Oversampled(3, -1),
        ["half delay"] = SignalPair.White(1).Delayed(0.5),
        ["slight delay"] = SignalPair.Oversampled(1.5, 1).Delayed(-0.01),
        ["whole delay"] = SignalPair.White(0.8).Delayed(-3),
        ["turned"] = SignalPair.Oversampled(2, new(0.3, -0.8)).Delayed(0.7),
        ["unequal"] = SignalPair.FromLags(
            [1, new Complex(0.1, 0.3)], [1, new Complex(-0.2, 0.1)], [new Complex(0, 0.1), 0.3, new Complex(0.1, 0.05)]),
        ["half empty"] = SignalPair.FromRealSpectra(
            [1, 1, 1, 1, 0, 0, 0, 0, 0], [0, 0, 4, 4, 4, 4, 4, 4, 4], [0, 0, 2, new(0, 2), 0, 0, 0, 0, 0]),
    };

    public static TheoryData<string> Names => [.. s_all.Keys];

    public static SignalPair Named(string name) => s_all[name];

    private static SignalPair Shaped(Func<int, double> shape, int reach, double rho)
    {
        double[] auto = [.. Enumerable.Range(0, reach + 1).Select(shape)];
        double[] cross = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(lag => rho * auto[Math.Abs(lag)])];
        return SignalPair.FromLags(auto, auto, cross);
    }
}
