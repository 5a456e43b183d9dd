namespace CorrelationStats;

/// <summary>A curve f reduced to what a unit normal input sees.</summary>
/// <remarks>Levels that are never reached are dropped, and neighbours of the same value are merged.</remarks>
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
        Powers = StepSymmetry.PowersOf(Thresholds, Jumps);
    }

    /// <summary>Finite, distinct and ascending.</summary>
    public double[] Thresholds { get; }

    /// <summary>f in each level.</summary>
    public double[] Values { get; }

    /// <summary>The change of f at each threshold; never zero.</summary>
    public double[] Jumps { get; }

    /// <summary>The probability of each level.</summary>
    public double[] Probabilities { get; }

    public double Mean { get; }

    public double Variance { get; }

    /// <summary>The orders at which the symmetry of f allows a Hermite coefficient.</summary>
    public Powers Powers { get; }

    /// <summary>Whether f(−x) = −f(x).</summary>
    public bool IsAntisymmetric => Powers == Powers.Odd && Mean == 0;

    /// <summary>The function f².</summary>
    public StepFunction Squared() => new(Thresholds, Array.ConvertAll(Values, value => value * value));

    /// <summary>Σ jump·φ(h)·factor(h) over the thresholds h, where φ is the normal density.</summary>
    public double SumOverSteps(Func<double, double> factor) =>
        Sums.Expectation(Array.ConvertAll(Thresholds, h => StandardNormal.Density(h) * factor(h)), Jumps);

    /// <summary>The Hermite coefficients cₙ = ⟨f·Heₙ⟩/√n!, from n = 0 to the given order.</summary>
    /// <remarks>
    /// Two functions give ⟨f(x)·g(y)⟩ = Σ cₙ(f)·cₙ(g)·ρⁿ, which carries Gwinn (2004), eqs. 40 and 42, to any order.
    /// </remarks>
    public ReadOnlySpan<double> HermiteCoefficients(int order)
    {
        // Threads may race to extend the cache; each stores a whole array of the same values.
        double[] known = _hermite;
        if (known.Length <= order)
        {
            // Growing by at least half keeps the total work in proportion to the highest order asked for.
            known = new double[Math.Max(order + 1, known.Length * 3 / 2)];
            known[0] = Mean;
            var steps = new HermiteSteps(Thresholds);
            for (int n = 1; n < known.Length; n++)
            {
                known[n] = Powers.Has(n) ? Sums.Dot(Jumps, steps.Current) : 0;
                steps.Advance();
            }

            _hermite = known;
        }

        return known.AsSpan(0, order + 1);
    }
}
