using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace CorrelationStats.Recordings;

/// <summary>One channel of one thread of a recording.</summary>
/// <remarks>
/// As text it is <c>thread:channel</c>, such as <c>2:0</c>, or <c>file:thread:channel</c>, such as <c>1:2:0</c>.
/// The file comes first in the text, but last in the constructor. All three are counted from 0.
/// </remarks>
/// <param name="Thread">The VDIF thread, in [0, 1023].</param>
/// <param name="Channel">The channel within the thread, in [0, 65535].</param>
/// <param name="File">Which of the recordings that are analyzed together: 0 or 1.</param>
public readonly record struct StreamId(int Thread, int Channel, int File = 0)
{
    /// <summary>A VDIF header has ten bits for the thread.</summary>
    internal const int ThreadsPerFile = 1024;

    /// <summary>An analysis reads one recording, or two side by side.</summary>
    internal const int MaxFiles = 2;

    /// <summary>A number that differs for each thread of each file, from 0.</summary>
    internal int ThreadIndex => File * ThreadsPerFile + Thread;

    /// <summary>Reads <c>thread:channel</c>, which is in file 0, or <c>file:thread:channel</c>.</summary>
    /// <param name="text">
    /// Whole numbers without a sign, with or without spaces around them. The file is 0 or 1, and the thread is at
    /// most 1023.
    /// </param>
    /// <exception cref="FormatException">The text is not as described.</exception>
    public static StreamId Parse(string text) =>
        TryParse(Require.NotNull(text), out StreamId id)
            ? id
            : throw new FormatException(
                $"'{text}' is not a stream. Write thread:channel or file:thread:channel, such as 2:0 or 1:2:0, "
                + "with files 0 and 1 and threads up to 1023.");

    /// <summary>Reads the same text as <see cref="Parse"/>, and says whether it names a stream.</summary>
    /// <param name="text">Any text, or null.</param>
    /// <param name="id">Receives the stream, or the default value if the text names none.</param>
    public static bool TryParse([NotNullWhen(true)] string? text, out StreamId id)
    {
        int?[] numbers = Array.ConvertAll(text?.Split(':') ?? [], WholeNumber);
        StreamId? parsed = numbers switch
        {
            [int thread and < ThreadsPerFile, int channel] => new(thread, channel),
            [int file and < MaxFiles, int thread and < ThreadsPerFile, int channel] => new(thread, channel, file),
            _ => null,
        };
        id = parsed.GetValueOrDefault();
        return parsed.HasValue;
    }

    /// <summary><c>thread:channel</c> in file 0, and otherwise <c>file:thread:channel</c>.</summary>
    /// <remarks>The text is the same in every culture, and <see cref="Parse"/> reads it back.</remarks>
    public override string ToString() => ToString(withFile: File != 0);

    internal string ToString(bool withFile) =>
        withFile
            ? string.Create(CultureInfo.InvariantCulture, $"{File}:{Thread}:{Channel}")
            : string.Create(CultureInfo.InvariantCulture, $"{Thread}:{Channel}");

    private static int? WholeNumber(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
}
