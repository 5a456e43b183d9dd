namespace CorrelationStats.Recordings;

/// <summary>
/// Frame times from <paramref name="Start"/> up to, but without, <paramref name="End"/>, as <see cref="SlotScale"/>
/// numbers them.
/// </summary>
internal readonly record struct SlotRange(long Start, long End)
{
    /// <summary>Among sorted ranges, the index of the last that starts at or before a slot; −1 if none does.</summary>
    public static int LastStartingBy(List<SlotRange> ranges, long slot)
    {
        int low = 0;
        int high = ranges.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (ranges[middle].Start <= slot)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low - 1;
    }
}
