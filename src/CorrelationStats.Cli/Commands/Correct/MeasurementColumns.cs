namespace CorrelationStats.Cli;

/// <summary>Where the columns that <c>correct</c> reads lie. The real part is the column r or re.</summary>
internal sealed record MeasurementColumns(int Real, int? Imaginary, int? Samples, int? PowerX, int? PowerY)
{
    public int[] All => [.. new[] { Real, Imaginary, Samples, PowerX, PowerY }.OfType<int>()];

    /// <summary>Whether a row could be the header, if only a faulty one.</summary>
    public static bool AreAmong(string[] keys) => keys.Contains("r") || keys.Contains("re") || keys.Contains("im");

    public static MeasurementColumns Of(CsvHeader header, bool real, CsvReader reader)
    {
        string[] keys = [.. header.Names.Select(CsvHeader.Key)];
        (int? r, int? re, int? im) = (Find("r"), real ? null : Find("re"), real ? null : Find("im"));
        (int? powerX, int? powerY) = (Find("power_x"), Find("power_y"));
        if (powerX is null != powerY is null)
        {
            throw Refusal($"has no column {(powerX is null ? "power_x" : "power_y")}. Give both powers, or neither.");
        }

        return (r, re, im) switch
        {
            (not null, not null, not null) => throw Refusal("has both r, and re and im. Give --real to correct r, or rename r to correct the others."),
            ({ } column, _, _) => new(column, null, Find("samples"), powerX, powerY),
            (_, { } column, not null) => new(column, im, Find("samples"), powerX, powerY),
            _ when real => throw Refusal("has no column r, which --real asks for."),
            _ => throw Refusal($"has no column {(re is null ? "re" : "im")}. Complex samples need re and im; real samples need r."),
        };

        int? Find(string name) => Enumerable.Range(0, keys.Length).Where(i => keys[i] == CsvHeader.Key(name)).ToArray() switch
        {
            [] => null,
            [int only] => only,
            var several => throw Refusal(Invariant($"names {name} more than once, in columns {several[0] + 1} and {several[1] + 1}. Rename one.")),
        };

        InputException Refusal(string cause) => reader.Refusal(Invariant($"the header on line {header.Line} {cause}"));
    }
}
