using System.Collections.Immutable;
using System.CommandLine;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Consecutive realizations, each as the quantized and the unquantized correlator found it.</summary>
internal sealed record RealizationBatch(ImmutableArray<Complex> Quantized, ImmutableArray<Complex> Unquantized);

/// <summary>The file of <c>--csv</c>: a row for each realization.</summary>
internal sealed class RealizationsCsv(string path, Host host)
{
    public static Option<string> Option() =>
        CommonOptions.Text("--csv", "FILE", "Also write every realization to a CSV file.");

    /// <summary>Refuses at once a path that would otherwise fail only at the end of the run.</summary>
    /// <returns>Null if no file was asked for.</returns>
    public static RealizationsCsv? Prepare(string? file, Host host)
    {
        if (file is null)
        {
            return null;
        }

        string path = host.Resolve(file);
        bool isFolder = Directory.Exists(path) || Path.EndsInDirectorySeparator(file);
        bool isShard = file.EndsWith(ShardFile.Extension, StringComparison.OrdinalIgnoreCase);
        if (file is "" or "-" || isFolder || isShard)
        {
            throw new InputException(
                $"--csv is '{file}', but must name a file, not a folder, a shard or standard output.");
        }

        AtomicFile.Prepare(path);
        return new(path, host);
    }

    /// <summary>Writes each batch before the next is asked for, so that only one need be in memory.</summary>
    public void Write(IEnumerable<RealizationBatch> batches, bool real) => AtomicFile.Write(path, stream =>
    {
        using var text = new StreamWriter(stream, Host.Utf8, Host.TextBufferSize, leaveOpen: true);
        var csv = new CsvWriter(text);
        text.Write(real ? "realization,r,unquantized_r\n" : "realization,re,im,unquantized_re,unquantized_im\n");
        long number = 0;
        foreach ((ImmutableArray<Complex> quantized, ImmutableArray<Complex> unquantized) in batches)
        {
            for (int k = 0; k < quantized.Length; k++)
            {
                host.Cancellation.ThrowIfCancellationRequested();
                csv.Number(number);
                WriteParts(quantized[k]);
                WriteParts(unquantized[k]);
                csv.EndRow();
                number++;
            }
        }

        void WriteParts(Complex value)
        {
            csv.Number(value.Real);
            if (!real)
            {
                csv.Number(value.Imaginary);
            }
        }
    });
}
