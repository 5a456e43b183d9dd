using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Tells the user what is wrong with the files, the samplers and the pairs: the worst few of each kind, and a count of the rest.</summary>
internal sealed class AnalysisWarnings(Findings findings, Host host)
{
    public static void Tell(Findings findings, Host host)
    {
        var warnings = new AnalysisWarnings(findings, host);
        for (int file = 0; file < findings.Paths.Length; file++)
        {
            warnings.OfFile(findings.FileName(file), findings.Report.Files[file]);
        }

        warnings.OfStreams();
        warnings.OfPairs();
        if (findings.Report.Pairs.IsEmpty && findings.Report.Streams is [var first, var next, ..] streams)
        {
            StreamId other = (streams.FirstOrDefault(stream => stream.Id.File != first.Id.File) ?? streams.FirstOrDefault(stream => stream.Id.Thread != first.Id.Thread) ?? next).Id;
            host.Tell($"no pair was correlated. Name one, as in {AnalyzeCommand.PairOption} {findings.Names.Of(first.Id)},{findings.Names.Of(other)}.");
        }
    }

    private static string? ErrorWarning(PairReport pair)
    {
        if (pair is { ErrorsDiffer: true, Error: { } error, WhiteNoiseError: { } white })
        {
            string ratio = pair.IsComplex
                ? Invariant($"{error.Real / white.Real:f2} (re) and {error.Imaginary / white.Imaginary:f2} (im)")
                : Invariant($"{error.Real / white.Real:f2}");
            return $"The error is {ratio} times that of white noise: the samples are not independent, or the signal varies. Quote the error, not the white-noise figure.";
        }

        return pair.IsSaturated ? "The mean product is at its limit, so the magnitude of rho is 1. One stream may be a copy of the other."
            : pair is { Rho: not null, IsErrorMeasured: false } ? "The samples are too few to measure their scatter, or all but never change, so the error is that of white noise."
            : null;
    }

    private static string? MatchWarning(PairReport pair) => pair switch
    {
        { FramesPastWindow: > 0 } => Invariant(
            $"Left out {Table.Count(pair.UnmatchedFrames, "unmatched frame")}, {pair.FramesPastWindow} of them with no partner inside the matching window."),
        { UnmatchedFrames: > 0, Samples: > 0 } => $"Left out {Table.Count(pair.UnmatchedFrames, "unmatched frame")}.",
        _ => null,
    };

    private void OfFile(string name, VdifSummary summary)
    {
        if (FileListing.Damage(summary) is { } damage)
        {
            host.Tell($"warning: {name} has {damage}.");
        }

        if (summary.Threads.Length == 0)
        {
            host.Tell($"warning: {name} has no valid frames.");
        }
        else if (summary.Threads.Max(thread => thread.First.Second) > summary.Threads.Min(thread => thread.Last.Second) + 1)
        {
            host.Tell($"warning: {name} has threads whose times never meet, as from a wrong clock.");
        }

        if (!summary.CountsLossesAtEndOfSecond && summary.Threads.Any(thread => thread.Last.Second > thread.First.Second))
        {
            host.Tell($"{name}: frames lost at the end of a second could not be counted. Give {AnalyzeCommand.FrameRateOption} to count them.");
        }
    }

    private void OfStreams()
    {
        StreamReport[] faulty = [.. findings.Report.Streams.Where(stream => !stream.Faults.IsEmpty)];
        if (faulty.Length == 0)
        {
            return;
        }

        foreach (SamplerFault fault in Enum.GetValues<SamplerFault>())
        {
            string cure = fault != SamplerFault.UShaped ? "" : $" Try {(findings.Analysis.TwosComplement ? "without " : "")}{AnalyzeCommand.TwosComplementOption}.";
            TellSome(
                [.. StreamTables.WorstFirst(faulty).Where(stream => stream.Faults.Contains(fault))
                    .Select(stream => $"stream {findings.Names.Of(stream.Id)}: {stream.Warnings[stream.Faults.IndexOf(fault)]}{cure}")],
                "stream",
                StreamTables.Label(fault));
        }
    }

    private void OfPairs()
    {
        Tell(pair => pair.Problem, "no rho");
        Tell(MatchWarning, "unmatched frames");
        Tell(pair => pair.ErrorsDiffer ? ErrorWarning(pair) : null, "not white");
        Tell(pair => pair.ErrorsDiffer ? null : ErrorWarning(pair), "error not measured");

        void Tell(Func<PairReport, string?> warningOf, string kind)
        {
            var lines = new List<string>();
            foreach (PairReport pair in findings.Report.Pairs)
            {
                if (warningOf(pair) is { } warning)
                {
                    lines.Add($"pair {findings.Names.Of(pair)}: {warning}");
                }
            }

            TellSome(lines, "pair", kind);
        }
    }

    private void TellSome(List<string> lines, string noun, string kind)
    {
        int shown = findings.ShowsAll || lines.Count <= Findings.Few ? lines.Count : Findings.Few - 1;
        for (int i = 0; i < shown; i++)
        {
            host.Tell($"warning: {lines[i]}");
        }

        if (shown < lines.Count)
        {
            host.Tell($"warning: {Table.Count(lines.Count - shown, $"more {noun}")} likewise ({kind}); {Findings.SeeAll}.");
        }
    }
}
