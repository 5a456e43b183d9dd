using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Reads and writes <c>thread:channel</c>, or <c>file:thread:channel</c> where there are two files.</summary>
/// <remarks>
/// <see cref="StreamId"/> takes a name without a file to be in file 0. With two files the tool always shows the file,
/// and asks for it, so that a forgotten one cannot pair the wrong streams.
/// </remarks>
internal sealed class StreamNames(int files)
{
    public string Of(StreamId id) => files == 1 ? id.ToString() : Invariant($"{id.File}:{id.Thread}:{id.Channel}");

    public string Of(PairReport pair) => $"{Of(pair.X)},{Of(pair.Y)}";

    public StreamPair ParsePair(string text)
    {
        if (text.Split(',') is [var x, var y] && TryParse(x, out StreamId first) && TryParse(y, out StreamId second))
        {
            return new(first, second);
        }

        string form = files == 1
            ? "2:0,3:0, each thread:channel, with threads up to 1023"
            : "0:2:0,1:2:0, each file:thread:channel, with files 0 and 1 and threads up to 1023";
        throw new InputException(
            $"{RecordingOptions.PairOption} is '{text}', but must be two streams such as {form}.");
    }

    private bool TryParse(string text, out StreamId id)
    {
        bool namesFile = text.AsSpan().Count(':') == 2;
        return StreamId.TryParse(text, out id) && id.File < files && (namesFile || files == 1);
    }
}
