using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>A finished analysis, with the user's names for its parts and the choice of how much to show.</summary>
/// <param name="Analysis">What was asked for.</param>
/// <param name="Report">What was found.</param>
/// <param name="Paths">The recordings, as they were typed.</param>
/// <param name="Names">Names the streams.</param>
/// <param name="ShowsAll">Whether <c>--all</c> was given.</param>
internal sealed record Findings(
    RecordingAnalysis Analysis, RecordingReport Report, string[] Paths, StreamNames Names, bool ShowsAll)
{
    /// <summary>The lines of a list that are shown without <c>--all</c>, so that a report fits on a screen.</summary>
    public const int ShortListLength = 4;

    public const string SeeAll = $"{RecordingOptions.AllOption} lists them";

    // Ranges of thread numbers share one line, which has room for this many.
    private const int ThreadRangesShown = 8;

    public string FileName(int file) => TextInput.Name(Paths[file]);

    /// <summary>"thread 3", or "threads 0-7, 9", from threads in rising order.</summary>
    public string DescribeThreads(IReadOnlyList<VdifThreadSummary> threads)
    {
        List<string> ranges = ConsecutiveRanges(threads);
        int shown = ShowsAll ? ranges.Count : ThreadRangesShown;
        string noun = threads.Count == 1 ? "thread" : "threads";
        string rest = ranges.Count > shown ? Invariant($" and {ranges.Count - shown} more") : "";
        return $"{noun} {string.Join(", ", ranges.Take(shown))}{rest}";
    }

    private static List<string> ConsecutiveRanges(IReadOnlyList<VdifThreadSummary> threads)
    {
        var ranges = new List<string>();
        int next = 0;
        while (next < threads.Count)
        {
            int first = threads[next].Thread;
            int last = first;
            next++;
            while (next < threads.Count && threads[next].Thread == last + 1)
            {
                last++;
                next++;
            }

            ranges.Add(first == last ? Invariant($"{first}") : Invariant($"{first}-{last}"));
        }

        return ranges;
    }
}
