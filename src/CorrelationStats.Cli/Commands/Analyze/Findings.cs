using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>A finished analysis, with the user's names for its parts and the choice of how much to show.</summary>
internal sealed record Findings(RecordingAnalysis Analysis, RecordingReport Report, string[] Paths, StreamNames Names, bool ShowsAll)
{
    /// <summary>The items of a list that are shown without <c>--all</c>.</summary>
    public const int Few = 4;

    public const string SeeAll = $"{AnalyzeCommand.AllOption} lists them";

    public string FileName(int file) => TextInput.Name(Paths[file]);

    /// <summary>Joins the first few items, and counts the rest.</summary>
    public string Some(IReadOnlyList<string> items, int most = Few) =>
        ShowsAll || items.Count <= most ? string.Join(", ", items) : Invariant($"{string.Join(", ", items.Take(most))} and {items.Count - most} more");

    /// <summary>"thread 3", or "threads 0-7, 9", from threads in rising order.</summary>
    public string Threads(IReadOnlyList<VdifThreadSummary> threads)
    {
        var runs = new List<string>();
        for (int start = 0, end = 0; start < threads.Count; start = ++end)
        {
            while (end + 1 < threads.Count && threads[end + 1].Thread == threads[end].Thread + 1)
            {
                end++;
            }

            runs.Add(start == end ? Invariant($"{threads[start].Thread}") : Invariant($"{threads[start].Thread}-{threads[end].Thread}"));
        }

        return $"{(threads.Count == 1 ? "thread" : "threads")} {Some(runs, 2 * Few)}";
    }
}
