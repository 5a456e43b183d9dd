using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Tells what is wrong with the recordings, and where the error of a ρ needs care.</summary>
internal static class AnalysisWarnings
{
    public static void Tell(Findings findings, Host host)
    {
        var warnings = new RecordingWarnings(findings, host);
        warnings.WarnOfRecordings(result: "rho");
        warnings.WarnOfPairs("not white", pair => pair.ErrorsDiffer ? ErrorWarning(pair) : null);
        warnings.WarnOfPairs("error not measured", pair => pair.ErrorsDiffer ? null : ErrorWarning(pair));
        warnings.SuggestPairIfNoneWasNamed();
    }

    private static string? ErrorWarning(PairReport pair)
    {
        if (pair is { ErrorsDiffer: true, Error: { } error, WhiteNoiseError: { } white })
        {
            string ratio = pair.IsComplex
                ? Invariant($"{error.Real / white.Real:f2} (re) and {error.Imaginary / white.Imaginary:f2} (im)")
                : Invariant($"{error.Real / white.Real:f2}");
            return $"The error is {ratio} times that of white noise: the samples are not independent, "
                + "or the signal varies. Quote the error, not the white-noise figure.";
        }

        if (pair.IsSaturated)
        {
            return "The mean product is at its limit, so the magnitude of rho is 1. "
                + "One stream may be a copy of the other.";
        }

        if (pair is { Rho: not null, IsErrorMeasured: false })
        {
            return "The samples are too few to measure their scatter, or all but never change, "
                + "so the error is that of white noise.";
        }

        return null;
    }
}
