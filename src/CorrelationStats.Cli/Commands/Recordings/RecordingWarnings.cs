using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>
/// Tells the user what is wrong with the files, the samplers and the pairs: the worst few warnings of each kind, and a
/// count of the rest.
/// </summary>
internal sealed class RecordingWarnings(Findings findings, Host host)
{
    /// <summary>Tells of all that concerns the recordings themselves, whatever was computed from them.</summary>
    /// <param name="result">What a pair that cannot be correlated goes without, such as "rho".</param>
    public void WarnOfRecordings(string result)
    {
        for (int file = 0; file < findings.Paths.Length; file++)
        {
            WarnOfFile(findings.FileName(file), findings.Report.Files[file]);
        }

        WarnOfStreams();
        WarnOfPairs($"no {result}", pair => pair.Problem);
        WarnOfPairs("rates seem to differ", pair => pair.RateWarning);
        WarnOfPairs("leap seconds", LeapSecondWarning);
        WarnOfPairs("masked samples", MaskedSamplesWarning);
        WarnOfPairs("unmatched frames", UnmatchedFramesWarning);
    }

    public void WarnOfPairs(string kind, Func<PairReport, string?> warningOf)
    {
        var lines = new List<string>();
        foreach (PairReport pair in findings.Report.Pairs)
        {
            if (warningOf(pair) is { } warning)
            {
                lines.Add($"pair {findings.Names.Of(pair)}: {warning}");
            }
        }

        TellFirstFew(lines, "pair", kind);
    }

    public void SuggestPairIfNoneWasNamed()
    {
        if (!findings.Report.Pairs.IsEmpty || findings.Report.Streams is not [var first, var second, ..] streams)
        {
            return;
        }

        // Two channels of one thread are usually different bands, so another file or thread is the likelier partner.
        StreamReport partner = streams.FirstOrDefault(stream => stream.Id.File != first.Id.File)
            ?? streams.FirstOrDefault(stream => stream.Id.Thread != first.Id.Thread)
            ?? second;
        string pair = $"{findings.Names.Of(first.Id)},{findings.Names.Of(partner.Id)}";
        host.Tell($"no pair was correlated. Name one, as in {RecordingOptions.PairOption} {pair}.");
    }

    public void TellFirstFew(List<string> lines, string noun, string kind)
    {
        // The count of the rest takes the place of the last line.
        bool showsAll = findings.ShowsAll || lines.Count <= Findings.ShortListLength;
        int shown = showsAll ? lines.Count : Findings.ShortListLength - 1;
        foreach (string line in lines.Take(shown))
        {
            host.Tell($"warning: {line}");
        }

        if (shown < lines.Count)
        {
            string rest = Table.Count(lines.Count - shown, $"more {noun}");
            host.Tell($"warning: {rest} likewise ({kind}); {Findings.SeeAll}.");
        }
    }

    private static string? UnmatchedFramesWarning(PairReport pair)
    {
        string leftOut = $"Left out {Table.Count(pair.UnmatchedFrames, "unmatched frame")}";
        return pair switch
        {
            { FramesPastWindow: > 0 } =>
                Invariant($"{leftOut}, {pair.FramesPastWindow} of them with no partner inside the matching window."),
            { UnmatchedFrames: > 0, Samples: > 0 } => $"{leftOut}.",
            _ => null,
        };
    }

    private static string? MaskedSamplesWarning(PairReport pair) => pair is { MaskedSamples: > 0, Samples: > 0 }
        ? $"Left out {Table.Count(pair.MaskedSamples, "masked sample")}."
        : null;

    // Threads that end and start in neighbouring seconds may be only one frame apart, so one second is allowed.
    private static bool ThreadsNeverOverlap(VdifSummary summary)
    {
        long latestStart = summary.Threads.Max(thread => thread.First.Second);
        long earliestEnd = summary.Threads.Min(thread => thread.Last.Second);
        return latestStart > earliestEnd + 1;
    }

    private void WarnOfFile(string name, VdifSummary summary)
    {
        if (FileListing.Damage(summary) is { } damage)
        {
            host.Tell($"warning: {name} has {damage}.");
        }

        if (summary.Threads.Length == 0)
        {
            host.Tell($"warning: {name} has no valid frames.");
        }
        else if (ThreadsNeverOverlap(summary))
        {
            host.Tell($"warning: {name} has threads whose times never meet, as from a wrong clock.");
        }

        WarnOfHeaderRates(name, summary);
        if (summary.Threads.Any(thread => thread.FramesPerSecond is null && thread.Last.Second > thread.First.Second))
        {
            host.Tell($"{name}: frames lost at the end of a second could not be counted. "
                + $"Give {RecordingOptions.FrameRateOption} to count them.");
        }
    }

    private void WarnOfHeaderRates(string name, VdifSummary summary)
    {
        IEnumerable<string> lines =
            from thread in summary.Threads
            where thread.HeaderRateProblem is not null
            group thread by thread.HeaderRateProblem into alike
            select $"{name}, {findings.DescribeThreads([.. alike])}: {alike.Key} The rate in the headers was not used.";
        TellFirstFew([.. lines], "thread group", "wrong rate in the headers");
    }

    private string? LeapSecondWarning(PairReport pair)
    {
        if (pair.LeapSecondsBetweenEpochs == 0 || findings.Analysis.IgnoreLeapSeconds)
        {
            return null;
        }

        return $"The streams' epochs have {Table.Count(pair.LeapSecondsBetweenEpochs, "leap second")} between them, "
            + "counted here as the standard says. If the writer ignores leap seconds, as vdifio and DiFX do, "
            + $"the streams are shifted by that much: give {RecordingOptions.IgnoreLeapSecondsOption}.";
    }

    private void WarnOfStreams()
    {
        StreamReport[] worstFirst = [.. StreamTables.WorstFirst(findings.Report.Streams)];
        foreach (SamplerFault fault in Enum.GetValues<SamplerFault>())
        {
            var lines = new List<string>();
            foreach (StreamReport stream in worstFirst.Where(stream => stream.Faults.Contains(fault)))
            {
                // A stream has one warning for each fault, in the same order.
                string warning = stream.Warnings[stream.Faults.IndexOf(fault)];
                lines.Add($"stream {findings.Names.Of(stream.Id)}: {warning}{Advice(fault, stream)}");
            }

            TellFirstFew(lines, "stream", StreamTables.Label(fault));
        }
    }

    private string Advice(SamplerFault fault, StreamReport stream)
    {
        if (fault == SamplerFault.HalfStepOffset)
        {
            return $" Try --weights {LevelConventions.OtherThan(stream)}.";
        }

        // Read in the wrong encoding, the common middle levels land at the two ends of the histogram.
        if (fault != SamplerFault.UShaped)
        {
            return "";
        }

        return findings.Analysis.TwosComplement
            ? $" Try without {RecordingOptions.TwosComplementOption}."
            : $" Try {RecordingOptions.TwosComplementOption}.";
    }
}
