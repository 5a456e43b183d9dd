using System.Globalization;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Reads and writes <c>thread:channel</c>, or <c>file:thread:channel</c> where there are two files.</summary>
internal sealed class StreamNames(int files)
{
    private const int MaxThread = 1023;

    public string Of(StreamId id) => files == 1 ? Invariant($"{id.Thread}:{id.Channel}") : Invariant($"{id.File}:{id.Thread}:{id.Channel}");

    public string Of(PairReport pair) => $"{Of(pair.X)},{Of(pair.Y)}";

    public StreamPair ParsePair(string text) =>
        text.Split(',') is [var x, var y] && Parse(x) is { } first && Parse(y) is { } second
            ? new(first, second)
            : throw new InputException($"{AnalyzeCommand.PairOption} is '{text}', but must be two streams such as " + (files == 1
                ? $"2:0,3:0, each thread:channel, with threads up to {MaxThread}."
                : $"0:2:0,1:2:0, each file:thread:channel, with files 0 and 1 and threads up to {MaxThread}."));

    private static int Whole(string text) => int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1;

    private StreamId? Parse(string text) => Array.ConvertAll(text.Split(':'), Whole) switch
    {
        [>= 0 and <= MaxThread and var thread, >= 0 and var channel] when files == 1 => new(thread, channel),
        [(0 or 1) and var file, >= 0 and <= MaxThread and var thread, >= 0 and var channel] when file < files => new(thread, channel, file),
        _ => null,
    };
}
