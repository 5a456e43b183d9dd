using System.Collections.Immutable;
using System.CommandLine;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>The file of <c>--csv</c>: a row for each realization.</summary>
internal sealed class RealizationsCsv(string path, Host host)
{
    public static Option<string> Option() => new("--csv") { HelpName = "FILE", Description = "Also write every realization to a CSV file." };

    /// <summary>Refuses now what would otherwise fail only at the end of the run. Null if no file was asked for.</summary>
    public static RealizationsCsv? Prepare(string? file, Host host)
    {
        if (file is null)
        {
            return null;
        }

        string path = host.Resolve(file);
        if (file is "" or "-" || Directory.Exists(path) || Path.EndsInDirectorySeparator(file) || file.EndsWith(ShardFile.Extension, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--csv is '{file}', but must name a file, not a folder, a shard or standard output.");
        }

        AtomicFile.PrepareFolder(AtomicFile.FolderOf(path));
        return new(path, host);
    }

    /// <summary>Writes consecutive stretches of realizations, each before the next is asked for.</summary>
    public void Write(IEnumerable<(ImmutableArray<Complex> Quantized, ImmutableArray<Complex> Unquantized)> stretches, bool real) => AtomicFile.Write(path, stream =>
    {
        using var text = new StreamWriter(stream, Host.Utf8, bufferSize: 1 << 16, leaveOpen: true);
        var csv = new CsvWriter(text);
        text.Write(real ? "realization,r,unquantized_r\n" : "realization,re,im,unquantized_re,unquantized_im\n");
        long number = 0;
        foreach ((ImmutableArray<Complex> quantized, ImmutableArray<Complex> unquantized) in stretches)
        {
            for (int k = 0; k < quantized.Length; k++)
            {
                host.Cancellation.ThrowIfCancellationRequested();
                csv.Number(number++);
                Put(quantized[k]);
                Put(unquantized[k]);
                csv.EndRow();
            }
        }

        void Put(Complex value)
        {
            csv.Number(value.Real);
            if (!real)
            {
                csv.Number(value.Imaginary);
            }
        }
    });
}
