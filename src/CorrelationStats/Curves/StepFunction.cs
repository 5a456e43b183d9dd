namespace CorrelationStats;

/// <summary>A curve reduced to what a unit normal input sees: finite, distinct thresholds, each with a jump that is not zero.</summary>
internal sealed class StepFunction
{
    private double[] _hermite = [];

    public StepFunction(ReadOnlySpan<double> thresholds, ReadOnlySpan<double> values)
    {
        var levels = new List<int>();
        var kept = new List<double>();
        foreach (int level in Grid.ReachedLevels(thresholds))
        {
            if (kept.Count == 0 || values[level] != kept[^1])
            {
                levels.Add(level);
                kept.Add(values[level]);
            }
        }

        Thresholds = Grid.ThresholdsOf([.. levels], thresholds);
        Values = [.. kept];
        Jumps = new double[Thresholds.Length];
        for (int i = 0; i < Jumps.Length; i++)
        {
            Jumps[i] = Values[i + 1] - Values[i];
        }

        Probabilities = StandardNormal.CellProbabilities(Thresholds);
        Mean = Sums.Expectation(Probabilities, Values);
        Variance = Sums.Variance(Probabilities, Values, Mean);
        Powers = Grid.PowersOf(Thresholds, Jumps);
    }

    public double[] Thresholds { get; }

    public double[] Values { get; }

    public double[] Jumps { get; }

    public double[] Probabilities { get; }

    public double Mean { get; }

    public double Variance { get; }

    public Powers Powers { get; }

    public bool IsAntisymmetric => Powers == Powers.Odd && Mean == 0;

    public StepFunction Squared() => new(Thresholds, Array.ConvertAll(Values, value => value * value));

    /// <summary>Σ jump·φ(h)·f(h) over the thresholds h.</summary>
    public double SumOverSteps(Func<double, double> factor) =>
        Sums.Expectation(Array.ConvertAll(Thresholds, h => StandardNormal.Density(h) * factor(h)), Jumps);

    /// <summary>c₀ … c_order, where c_n = ⟨f·He_n⟩/√n!. Two functions give ⟨f(x)·g(y)⟩ = Σ c_n(f)·c_n(g)·ρⁿ.</summary>
    public ReadOnlySpan<double> HermiteCoefficients(int order)
    {
        // Threads may race to extend the cache; each stores a whole array of the same values.
        double[] known = _hermite;
        if (known.Length <= order)
        {
            known = new double[Math.Max(order + 1, known.Length * 3 / 2)];
            known[0] = Mean;
            var steps = new HermiteSteps(Thresholds);
            for (int n = 1; n < known.Length; n++, steps.Advance())
            {
                known[n] = Powers.Has(n) ? Sums.Dot(Jumps, steps.Current) : 0;
            }

            _hermite = known;
        }

        return known.AsSpan(0, order + 1);
    }
}
