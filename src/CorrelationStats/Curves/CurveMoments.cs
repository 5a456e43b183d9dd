namespace CorrelationStats;

/// <summary>The integrals of one curve X̂ over a unit normal input X, from which the expansions to fourth order are built.</summary>
/// <remarks>A, C and E are in units of the weights squared; B, D and the mean in units of the weights.</remarks>
public readonly record struct CurveMoments
{
    // Integration by parts turns each into a sum over the steps.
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
}
