namespace CorrelationStats.Recordings;

/// <summary>Looks ahead in the window, at every byte offset, for a header that belongs with a given one.</summary>
/// <remarks>
/// The header sought has the model's station, a time near the model's, and either the model's layout or the format of
/// a known thread. Offsets count from the front of the window.
/// </remarks>
internal sealed class HeaderSearch(StreamWindow window, KnownHeaders known)
{
    /// <summary>The most junk between two frames that a search crosses: the length of the largest UDP packet.</summary>
    public const int MaxJunkBytes = 1 << 16;

    // Junk can look like a header at every offset, and each of those would start a long search. To keep the time
    // linear in the length of the file, searches have a budget, counted in bytes scanned. It starts at 64 full searches
    // and grows with each byte consumed. Decoding a candidate header is charged as much as scanning many bytes.
    private const long InitialBudget = 64L * MaxJunkBytes;
    private const int BudgetPerByte = 128;
    private const int CostOfCandidate = 512;

    private long _spent;

    /// <summary>The offset of the first such header in [from, to); or −1.</summary>
    public int Find(in VdifHeader model, int from, int to) => Find(model, from, to, out _);

    /// <summary>
    /// The offset of the first within <see cref="MaxJunkBytes"/>; −1 if there is none, or the budget is spent.
    /// </summary>
    public int FindAcrossJunk(in VdifHeader model, int from)
    {
        if (_spent > InitialBudget + (BudgetPerByte * window.Position))
        {
            return -1;
        }

        int found = Find(model, from, from + MaxJunkBytes, out int rejected);
        int scanned = found < 0 ? Math.Min(MaxJunkBytes, window.Bytes.Length - from) : found - from;
        _spent += scanned + ((long)CostOfCandidate * rejected);
        return found;
    }

    private int Find(in VdifHeader model, int from, int to, out int rejected)
    {
        // If the stream ends sooner, the search covers what there is.
        window.TryFill(to + VdifHeader.FullBytes);
        ReadOnlySpan<byte> bytes = window.Bytes;
        to = Math.Min(to, bytes.Length - VdifHeader.LegacyBytes + 1);

        // A fast search for the two bytes of the station rules out nearly every offset.
        ReadOnlySpan<byte> station = [(byte)model.Station, (byte)(model.Station >> 8)];
        rejected = 0;
        for (int offset = from; offset < to; offset++)
        {
            int skipped = bytes.Slice(offset + VdifHeader.StationOffset, to - offset + 1).IndexOf(station);
            if (skipped < 0)
            {
                break;
            }

            offset += skipped;
            var candidate = new VdifHeader(bytes[offset..]);
            if ((candidate.HasLayoutOf(model) || known.Recognizes(candidate)) && candidate.IsNeighbourOf(model))
            {
                return offset;
            }

            rejected++;
        }

        return -1;
    }
}
