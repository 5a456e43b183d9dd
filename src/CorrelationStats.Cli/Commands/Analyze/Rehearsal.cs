using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Analyzes the first frames of a large file on a spare core, and discards the result.</summary>
/// <remarks>
/// Compiling the reader, the estimators and the report takes as long as reading a gigabyte. This way it goes on while the
/// command line is parsed and the file is read.
/// </remarks>
internal static class Rehearsal
{
    private const int HeadBytes = 1 << 17, LeastBytes = 1 << 27;

    /// <summary>Takes the words of the command line as they come, since parsing is part of the wait.</summary>
    public static void Start(string[] words, Host host)
    {
        if (Environment.ProcessorCount > 1 && words is ["analyze", ..])
        {
            new Thread(() => TryRun(words, host with { Output = TextWriter.Null, Error = TextWriter.Null })) { IsBackground = true }.Start();
        }
    }

    public static void TryRun(string[] words, Host silent)
    {
        try
        {
            // A pipe or a device has no length, so none of its bytes are taken.
            if (Array.Find(words, word => word != "-" && File.Exists(silent.Resolve(word)) && new FileInfo(silent.Resolve(word)).Length >= LeastBytes) is { } path)
            {
                Run(path, words.Contains("--json"), silent);
            }
        }
        catch (Exception)
        {
            // A head need not make sense alone. Whatever is wrong with the whole file, the real analysis will tell.
        }
    }

    private static void Run(string path, bool json, Host silent)
    {
        byte[] head = new byte[HeadBytes];
        using (FileStream file = TextInput.Open(silent, path))
        {
            file.ReadExactly(head);
        }

        var reader = new VdifReader(new MemoryStream(head));
        if (reader.TryRead(out VdifFrame first) && first.Header is var x && reader.TryRead(out VdifFrame second))
        {
            // These come first, so that the main thread compiles the rest of the reading meanwhile, and does not wait for the same methods.
            _ = PackedSamples.StateCounts(head, x.BitsPerSample);
            _ = MaximumLikelihood.Estimate(PackedSamples.JointCounts(head.AsSpan(..^1), head.AsSpan(1), x.BitsPerSample));

            var analysis = new RecordingAnalysis { Pairs = new StreamPair[] { new(new(x.Thread, 0), new(second.Header.Thread, Math.Min(second.Header.Channels - 1, 1))) } };
            AnalyzeCommand.Print(new(analysis, analysis.Run(new MemoryStream(head)), [path], new(1), ShowsAll: false), json, silent);
        }
    }
}
