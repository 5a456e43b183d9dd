namespace CorrelationStats.Cli;

/// <summary>Where the columns that <c>correct</c> reads lie. The real part is the column r or re.</summary>
internal sealed record MeasurementColumns(int Real, int? Imaginary, int? Samples, int? PowerX, int? PowerY)
{
    public int[] All => [.. new[] { Real, Imaginary, Samples, PowerX, PowerY }.OfType<int>()];

    /// <summary>Whether a row could be the header, if only a faulty one.</summary>
    public static bool CouldBeHeader(string[] keys) =>
        keys.Contains("r") || keys.Contains("re") || keys.Contains("im");

    public static MeasurementColumns Of(CsvHeader header, bool real, CsvReader reader)
    {
        int? r = Find("r");
        int? re = real ? null : Find("re");
        int? im = real ? null : Find("im");
        int? powerX = Find("power_x");
        int? powerY = Find("power_y");
        if (powerX.HasValue != powerY.HasValue)
        {
            throw Error($"has no column {(powerX is null ? "power_x" : "power_y")}. Give both powers, or neither.");
        }

        return (r, re, im) switch
        {
            (not null, not null, not null) =>
                throw Error("has both r, and re and im. Give --real to correct r, or rename r to correct the others."),
            ({ } column, _, _) => new(column, null, Find("samples"), powerX, powerY),
            (_, { } column, not null) => new(column, im, Find("samples"), powerX, powerY),
            _ when real => throw Error("has no column r, which --real asks for."),
            _ => throw Error(
                $"has no column {(re is null ? "re" : "im")}. Complex samples need re and im; real samples need r."),
        };

        int? Find(string name) => header.Column(name, reader);

        InputException Error(string cause) => header.Error(reader, cause);
    }
}
