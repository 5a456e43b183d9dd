namespace CorrelationStats.Cli;

/// <summary>A correlator as the user named it.</summary>
/// <param name="Text">What was typed.</param>
/// <param name="Correlator">The correlator that has this on both inputs.</param>
/// <param name="Curve">Its curve; null for the unquantized and reduced correlators, which have none.</param>
internal sealed record NamedCurve(string Text, Correlator Correlator, CharacteristicCurve? Curve = null)
{
    /// <summary>What stands between the name and its σ in <see cref="ToString"/>.</summary>
    public const string SigmaMark = " at sigma ";

    /// <summary>The input's σ, if it was given. The thresholds have then been divided by it.</summary>
    public double? Sigma { get; init; }

    /// <summary>Whether the thresholds are in steps of the sampler, so that σ = 1 is unlikely to be meant.</summary>
    public bool IsInSteps { get; init; }

    public override string ToString() => Sigma is null ? Text : Invariant($"{Text}{SigmaMark}{Sigma}");
}
