namespace CorrelationStats.Recordings;

/// <summary>A stretch of a recording.</summary>
/// <param name="Offset">Its start, in bytes from where reading began; 0 or more.</param>
/// <param name="Length">Its length in bytes, at least 1.</param>
public readonly record struct VdifByteRange(long Offset, long Length)
{
    /// <summary>The stretch in words, such as "40 bytes at byte 8032", in any culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{VdifText.Count(Length, "byte")} at byte {Offset}");
}
