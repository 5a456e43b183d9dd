namespace CorrelationStats.Cli;

/// <summary>The curves of the two inputs, and the correlator that they make.</summary>
internal sealed record CurveChoice(NamedCurve X, NamedCurve Y, Correlator Correlator)
{
    /// <summary>Whether the user gave the σ of either input.</summary>
    public bool HasSigma => X.Sigma is not null || Y.Sigma is not null;

    /// <summary>Warns, in one line, if a preset whose thresholds are in steps was given no σ.</summary>
    public void WarnOfAssumedSigma(Host host)
    {
        if (Array.Find([X, Y], curve => curve is { IsInSteps: true, Sigma: null }) is { } preset)
        {
            host.Tell($"warning: the thresholds of {preset.Text} are in steps, and a sigma of one step was assumed. "
                + "Give the input's level in steps with --sigma.");
        }
    }

    public override string ToString() => X == Y ? $"{X}" : $"{X} by {Y}";
}
