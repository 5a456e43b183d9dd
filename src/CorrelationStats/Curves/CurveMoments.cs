namespace CorrelationStats;

/// <summary>The integrals of one curve X̂ over a unit normal input X, which give the expansions to order ρ⁴.</summary>
/// <remarks>
/// B is Gwinn (2004), eq. 38; D is eq. 39; and A, C and E are eq. 41. Each is for one real sample, or for one part of
/// a complex sample: the power of a whole complex sample is 2A.
/// </remarks>
public readonly record struct CurveMoments
{
    // Integration by parts turns each into a sum over the steps. For a function f with jumps at thresholds h,
    // ⟨f·Xⁿ⟩ = (n − 1)·⟨f·Xⁿ⁻²⟩ + Σ jump·φ(h)·hⁿ⁻¹, where φ is the normal density.
    internal CurveMoments(StepFunction curve, StepFunction squared)
    {
        Mean = curve.Mean;
        A = squared.Mean;
        B = curve.SumOverSteps(_ => 1);
        C = A + squared.SumOverSteps(h => h);
        D = curve.SumOverSteps(h => h * h + 2);
        E = 3 * A + squared.SumOverSteps(h => h * (h * h + 3));
    }

    /// <summary>⟨X̂⟩, in units of the weights; zero for an antisymmetric curve.</summary>
    public double Mean { get; }

    /// <summary>⟨X̂²⟩, the power of the output, in units of the weights squared; at least 0.</summary>
    public double A { get; }

    /// <summary>⟨X̂·X⟩, the gain for weak signals, in units of the weights; at most √A in magnitude.</summary>
    public double B { get; }

    /// <summary>⟨X̂²·X²⟩, in units of the weights squared; at least 0.</summary>
    public double C { get; }

    /// <summary>⟨X̂·X³⟩, in units of the weights; of either sign.</summary>
    public double D { get; }

    /// <summary>⟨X̂²·X⁴⟩, in units of the weights squared; at least 0.</summary>
    public double E { get; }

    /// <summary>A to E and the mean, each to six significant digits, the same in every culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"A = {A:G6}, B = {B:G6}, C = {C:G6}, D = {D:G6}, E = {E:G6}, mean = {Mean:G6}");
}
