using System.ComponentModel;

namespace CorrelationStats.Benchmarks;

/// <summary>The measurements that were skipped or that failed, with the reasons. Neither stops the rest.</summary>
internal sealed class Gaps
{
    private readonly List<string> _notes = [];

    public bool AnyFailed { get; private set; }

    public string Notes => _notes.Count == 0 ? "" : $"\n{string.Concat(_notes.Distinct().Select(note => $"- {note}\n"))}";

    public Measurement? Try(Lazy<Measurement> measurement)
    {
        try
        {
            return measurement.Value;
        }
        catch (SkippedException reason)
        {
            _notes.Add($"Skipped: {reason.Message}.");
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or IOException or FormatException)
        {
            _notes.Add($"**Failed:** {error.Message}");
            AnyFailed = true;
        }

        return null;
    }
}
