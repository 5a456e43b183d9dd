using System.Text.Json.Nodes;
using CorrelationStats.MonteCarlo;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>What <c>simulate --vdif</c> writes: the two inputs of a correlator, as threads 0 and 1 of a recording.</summary>
internal sealed class SimulatedRecording
{
    private const int BufferBytes = 1 << 18;

    private readonly Setup _setup;
    private readonly string _file;
    private readonly CharacteristicCurve _x, _y;
    private readonly long _seed, _asked, _frames, _bytes;
    private readonly int _bits, _frameRate;

    public SimulatedRecording(Setup setup, long seed, string file)
    {
        (_x, _y, _seed, _file, _asked) = (AsRecorded(setup.Curves.X), AsRecorded(setup.Curves.Y), seed, file, setup.Samples);
        if (_x.Levels != _y.Levels)
        {
            throw new InputException($"--vdif needs two curves of one depth, but {setup.Curves.X.Text} takes {_x.Levels} codes and {setup.Curves.Y.Text} takes {_y.Levels}.");
        }

        _bits = int.Log2(_x.Levels);
        var layout = new VdifWriter(Stream.Null, _bits, !setup.Real);
        (_frames, _frameRate) = ((setup.Samples - 1) / layout.SamplesPerFrame + 1, layout.FramesPerSecond);
        if (_frames > (long)_frameRate << 30)
        {
            throw new InputException(Invariant($"--samples is {setup.Samples}, but the times of VDIF leave room for {((long)_frameRate << 30) * layout.SamplesPerFrame}."));
        }

        (_setup, _bytes) = (setup with { Samples = _frames * layout.SamplesPerFrame }, 2 * _frames * layout.FrameBytes);
    }

    private string NextCommand => $"corrstats analyze {Quoted(_file)} --pair 0:0,1:0{WeightsOption}";

    // Any weights give the same ρ, so a pair that analyze cannot take is left to the defaults.
    private string WeightsOption =>
        _x.Weights.SequenceEqual(RecordingAnalysis.DefaultWeights(_bits)) || !_x.Weights.SequenceEqual(_y.Weights)
            || !_x.Weights.SequenceEqual(_x.Weights.Order()) || _x.Weights[0] == _x.Weights[^1]
            ? ""
            : $" --weights {string.Join(',', _x.Weights.Select(weight => Invariant($"{weight}")))}";

    public void Write(Host host, IProgress<double> progress)
    {
        string path = host.Resolve(_file);
        CheckRoom(path);
        AtomicFile.Write(path, stream =>
        {
            var buffered = new BufferedStream(stream, BufferBytes);
            var writer = new VdifWriter(buffered, _bits, !_setup.Real);
            var noise = new QuantizedNoise(_x, _y, _setup.Rho, _seed);
            byte[] x = new byte[writer.CodesPerFrame], y = new byte[writer.CodesPerFrame];
            for (long frame = 0; frame < _frames; frame++)
            {
                host.Cancellation.ThrowIfCancellationRequested();
                noise.Fill(x, y);
                writer.WriteFrame(0, frame, x);
                writer.WriteFrame(1, frame, y);
                progress.Report((frame + 1.0) / _frames);
            }

            buffered.Flush();
        });
    }

    public void WriteTo(TextWriter output)
    {
        output.WriteLine(Invariant($"{_setup}{(_setup.Samples == _asked ? "" : Invariant($" (rounded up from {_asked} to whole frames)"))}, seed {_seed}"));
        output.WriteLine(Invariant($"Wrote {_file}: {_bytes} bytes, 2 threads of {_bits}-bit samples, {Table.Count(_frames, "frame")} each at {_frameRate} a second"));
        output.WriteLine($"Next: {NextCommand}");
    }

    public JsonObject ToJson()
    {
        JsonObject json = _setup.ToJson();
        (json["seed"], json["file"], json["bytes"], json["bitsPerSample"]) = (_seed, _file, _bytes, _bits);
        (json["framesPerThread"], json["frameRate"], json["next"]) = (_frames, _frameRate, NextCommand);
        return json;
    }

    // 15 and 255 levels leave the lowest code unused, as CHIME does. Three levels have no such custom.
    private static CharacteristicCurve AsRecorded(NamedCurve named) => named.Curve switch
    {
        { Levels: 2 or 4 or 16 or 256 } curve => curve,
        { Levels: 15 or 255 } curve => new([double.NegativeInfinity, .. curve.Thresholds], [2 * curve.Weights[0] - curve.Weights[1], .. curve.Weights]),
        var other => throw new InputException(
            $"--vdif needs a curve of 2, 4, 15, 16, 255 or 256 levels, but {named.Text} {(other is null ? "is a correlator, not a sampler" : $"has {other.Levels}")}."),
    };

    private static string Quoted(string path)
    {
        path = path.StartsWith('-') ? $"./{path}" : path;
        return path.All(c => char.IsLetterOrDigit(c) || "._-+/:".Contains(c) || c == Path.DirectorySeparatorChar) ? path
            : OperatingSystem.IsWindows() ? $"\"{path}\""
            : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    // These would otherwise fail only at the end of the run.
    private void CheckRoom(string path)
    {
        if (_file is "" or "-" || Directory.Exists(path))
        {
            throw new InputException($"--vdif is '{_file}', but must name a file, not a folder or standard output.");
        }

        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        if (Directory.Exists(folder) && !folder.StartsWith(@"\\", StringComparison.Ordinal)
            && new DriveInfo(folder) is { IsReady: true, TotalSize: > 0, AvailableFreeSpace: var free } && free < _bytes)
        {
            throw new InputException(Invariant($"cannot write {_file}: it would take {_bytes} bytes, and {free} are free."));
        }
    }
}
