using System.Collections.Immutable;

namespace CorrelationStats.Cli;

/// <summary>
/// The file of <c>spectrum --csv</c>: a row for each channel of each pair or stream, one after another.
/// </summary>
/// <remarks>The columns have the names that <see cref="SpectraReader"/> looks for.</remarks>
internal static class SpectrumCsv
{
    public static void Write(Stream file, NamedSpectra[] all, string window, Host host)
    {
        using var text = new StreamWriter(file, Host.Utf8, Host.TextBufferSize, leaveOpen: true);
        var csv = new CsvWriter(text);
        bool hasRate = all.Any(spectra => spectra.SampleRate is not null);
        foreach ((int index, NamedSpectra spectra) in all.Index())
        {
            Column[] columns = [.. Columns(spectra, hasRate, window, csv)];
            if (index == 0)
            {
                text.Write($"{string.Join(',', columns.Select(column => column.Name))}\n");
            }

            host.Cancellation.ThrowIfCancellationRequested();
            for (int channel = 0; channel < spectra.Estimate!.Frequencies.Length; channel++)
            {
                foreach (Column column in columns)
                {
                    column.WriteCell(channel);
                }

                csv.EndRow();
            }
        }
    }

    private static IEnumerable<Column> Columns(NamedSpectra spectra, bool hasRate, string window, CsvWriter csv)
    {
        SpectrumEstimate estimate = spectra.Estimate!;
        yield return Text("stream_x", spectra.X);
        if (spectra.Y is { } y)
        {
            yield return Text("stream_y", y);
        }

        yield return Numbers("frequency", estimate.Frequencies);
        if (hasRate)
        {
            yield return spectra.Megahertz() is { } megahertz ? Numbers("mhz", megahertz) : Text("mhz", "");
        }

        yield return Numbers("x", estimate.X);
        yield return Numbers("x_error", estimate.XError);
        if (spectra.IsPair)
        {
            yield return Numbers("y", estimate.Y);
            yield return Numbers("y_error", estimate.YError);
            yield return new("re", channel => csv.Number(estimate.Cross[channel].Real));
            yield return new("re_error", channel => csv.Number(estimate.CrossError[channel].Real));
            yield return new("im", channel => csv.Number(estimate.Cross[channel].Imaginary));
            yield return new("im_error", channel => csv.Number(estimate.CrossError[channel].Imaginary));
        }

        yield return Numbers("x_uncorrected", estimate.UncorrectedX);
        if (spectra.IsPair)
        {
            yield return Numbers("y_uncorrected", estimate.UncorrectedY);
            yield return new("re_uncorrected", channel => csv.Number(estimate.UncorrectedCross[channel].Real));
            yield return new("im_uncorrected", channel => csv.Number(estimate.UncorrectedCross[channel].Imaginary));
        }

        yield return Text("window", window);

        Column Text(string name, string text) => new(name, _ => csv.Text(text));

        Column Numbers(string name, ImmutableArray<double> values) => new(name, channel => csv.Number(values[channel]));
    }

    private sealed record Column(string Name, Action<int> WriteCell);
}
