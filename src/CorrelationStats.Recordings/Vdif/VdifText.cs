using System.Globalization;

namespace CorrelationStats.Recordings;

/// <summary>
/// The phrases that the <c>ToString</c> methods of the VDIF types share. They do not depend on the culture.
/// </summary>
internal static class VdifText
{
    /// <summary>Such as "1 frame" or "2 frames".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Such as "frame 7 of 2020-01-01 00:16:40 UTC".</summary>
    public static string FrameTime(int frameNumber, DateTime second) =>
        string.Create(CultureInfo.InvariantCulture, $"frame {frameNumber} of {second:yyyy-MM-dd HH:mm:ss} UTC");
}
