namespace CorrelationStats.Cli;

/// <summary>Tells what is wrong with the recordings, and which spectra are missing or cannot be trusted.</summary>
internal static class SpectrumWarnings
{
    // The errors assume many samples for each lag. Below this many, the noise of a channel is a third of its power.
    private const int FewestSamplesPerChannel = 10;

    public static void Tell(Findings findings, NamedSpectra[] all, int channels, Host host)
    {
        var warnings = new RecordingWarnings(findings, host);
        warnings.WarnOfRecordings(result: "spectrum");

        // What keeps a pair from being correlated at all has just been told.
        HashSet<string?> told = [.. findings.Report.Pairs.Select(pair => pair.Problem)];
        Warn("no spectrum", spectra => told.Contains(spectra.Problem) ? null : spectra.Problem);
        Warn("lost products", spectra => spectra.Warnings.IsEmpty ? null : string.Join(' ', spectra.Warnings));
        Warn("unresolved", spectra => UnresolvedWarning(spectra, channels));
        Warn("few samples", spectra => FewSamplesWarning(spectra, channels));
        warnings.SuggestPairIfNoneWasNamed();

        void Warn(string kind, Func<NamedSpectra, string?> warningOf)
        {
            IEnumerable<string> lines =
                from spectra in all
                let warning = warningOf(spectra)
                where warning is not null
                select $"{spectra.Kind} {spectra.Name}: {warning}";
            warnings.TellFirstFew([.. lines], all.FirstOrDefault()?.Kind ?? "stream", kind);
        }
    }

    private static string? UnresolvedWarning(NamedSpectra spectra, int channels)
    {
        if (spectra.Estimate is not { IsResolved: false })
        {
            return null;
        }

        string orDelay = spectra.IsPair ? ", or the delay is too long for the window" : "";
        string cure = channels < SpectrumCommand.MostChannels
            ? Invariant($"More channels will cure it: raise {SpectrumCommand.ChannelsOption} from {channels}.")
            : "More channels would cure it, but these are the most.";
        return $"A line is unresolved{orDelay}: the lags have not died out, so the errors may be far off. {cure}";
    }

    private static string? FewSamplesWarning(NamedSpectra spectra, int channels) =>
        spectra.Estimate is { Samples: var samples } && samples < (long)FewestSamplesPerChannel * channels
            ? Invariant($"{samples} samples are few for {channels} channels, so the errors are rough. ")
                + $"Lower {SpectrumCommand.ChannelsOption}."
            : null;
}
