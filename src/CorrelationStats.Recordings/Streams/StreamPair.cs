using System.Diagnostics.CodeAnalysis;

namespace CorrelationStats.Recordings;

/// <summary>Two streams to correlate. As text they have a comma between them, such as <c>2:0,3:0</c>.</summary>
/// <remarks>For complex samples the order matters: swapping the streams changes the sign of Im ρ.</remarks>
/// <param name="X">The first stream.</param>
/// <param name="Y">The second stream, the one that is conjugated.</param>
public readonly record struct StreamPair(StreamId X, StreamId Y)
{
    /// <summary>Reads two streams with a comma between them, such as <c>2:0,3:0</c> or <c>0:2:0,1:2:0</c>.</summary>
    /// <param name="text">X and then Y, each as <see cref="StreamId.Parse"/> reads it.</param>
    /// <exception cref="FormatException">The text is not as described.</exception>
    public static StreamPair Parse(string text) =>
        Require.NotNull(text).Split(',') is [string x, string y]
            ? new(StreamId.Parse(x), StreamId.Parse(y))
            : throw new FormatException(
                $"'{text}' is not a pair. Write two streams with a comma between them, such as 2:0,3:0.");

    /// <summary>Reads the same text as <see cref="Parse"/>, and says whether it names a pair.</summary>
    /// <param name="text">Any text, or null.</param>
    /// <param name="pair">Receives the pair, or the default value if the text names none.</param>
    public static bool TryParse([NotNullWhen(true)] string? text, out StreamPair pair)
    {
        if (text?.Split(',') is [string first, string second]
            && StreamId.TryParse(first, out StreamId x)
            && StreamId.TryParse(second, out StreamId y))
        {
            pair = new(x, y);
            return true;
        }

        pair = default;
        return false;
    }

    /// <summary>The two streams with a comma between them. Both name their file unless both are in file 0.</summary>
    /// <remarks>The text is the same in every culture, and <see cref="Parse"/> reads it back.</remarks>
    public override string ToString()
    {
        bool withFile = X.File != 0 || Y.File != 0;
        return $"{X.ToString(withFile)},{Y.ToString(withFile)}";
    }
}
