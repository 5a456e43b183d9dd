using System.Text.Json.Nodes;
using CorrelationStats.MonteCarlo;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>The recording of <c>simulate --vdif</c>: the two inputs of a correlator, as threads 0 and 1.</summary>
internal sealed class SimulatedRecording
{
    // Many frames go out in one system call.
    private const int BufferBytes = 1 << 18;

    // A VDIF header has 30 bits for the second.
    private const long MaxSeconds = 1L << 30;

    // EDV 3 is the VLBA's, and other programs insist on the length of its frames.
    private const int VlbaPayloadBytes = 5000;
    private const int UsualPayloadBytes = 8000;

    // The setup has the samples that are written: those asked for, rounded up to whole frames.
    private readonly Setup _setup;
    private readonly long _samplesAsked;
    private readonly string _file;
    private readonly CharacteristicCurve _x;
    private readonly CharacteristicCurve _y;
    private readonly long _seed;
    private readonly long _frames;
    private readonly long _bytes;
    private readonly int _bits;
    private readonly int _frameRate;
    private readonly int _edv;

    public SimulatedRecording(Setup setup, long seed, string file, int edv)
    {
        _x = AsRecorded(setup.Curves.X);
        _y = AsRecorded(setup.Curves.Y);
        _seed = seed;
        _file = file;
        _edv = edv;
        _samplesAsked = setup.Samples;
        if (_x.Levels != _y.Levels)
        {
            throw new InputException("--vdif needs two curves of one depth, "
                + $"but {setup.Curves.X.Text} takes {_x.Levels} codes and {setup.Curves.Y.Text} takes {_y.Levels}.");
        }

        // A writer that writes nowhere tells the size and rate of the frames.
        _bits = int.Log2(_x.Levels);
        VdifWriter layout = WriterTo(Stream.Null, setup.Real);
        _frames = ((setup.Samples - 1) / layout.SamplesPerFrame) + 1;
        _frameRate = layout.FramesPerSecond;
        long maxFrames = _frameRate * MaxSeconds;
        if (_frames > maxFrames)
        {
            long maxSamples = maxFrames * layout.SamplesPerFrame;
            throw new InputException(
                Invariant($"--samples is {setup.Samples}, but the times of VDIF leave room for {maxSamples}."));
        }

        _setup = setup with { Samples = _frames * layout.SamplesPerFrame };
        _bytes = 2 * _frames * layout.FrameBytes;
    }

    private string NextCommand => $"corrstats analyze {QuotedForShell(_file)} --pair 0:0,1:0{WeightsOption()}";

    public void Write(Host host, IProgress<double> progress)
    {
        string path = host.Resolve(_file);
        CheckRoom(path);
        AtomicFile.Write(path, stream =>
        {
            var buffered = new BufferedStream(stream, BufferBytes);
            VdifWriter writer = WriterTo(buffered, _setup.Real);
            var noise = new QuantizedNoise(_x, _y, _setup.Pair, _setup.Real, _seed);
            byte[] x = new byte[writer.CodesPerFrame];
            byte[] y = new byte[writer.CodesPerFrame];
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
        string rounding = _setup.Samples == _samplesAsked
            ? ""
            : Invariant($" (rounded up from {_samplesAsked} to whole frames)");
        output.WriteLine(Invariant($"{_setup}{rounding}, seed {_seed}"));
        output.WriteLine(Invariant($"Wrote {_file}: {_bytes} bytes, 2 threads of {_bits}-bit samples, ")
            + Invariant($"{Table.Count(_frames, "frame")} each at {_frameRate} a second"));
        output.WriteLine($"Next: {NextCommand}");
    }

    public JsonObject ToJson()
    {
        JsonObject json = _setup.ToJson();
        json["seed"] = _seed;
        json["file"] = _file;
        json["bytes"] = _bytes;
        json["bitsPerSample"] = _bits;
        json["framesPerThread"] = _frames;
        json["frameRate"] = _frameRate;
        json["edv"] = _edv;
        json["next"] = NextCommand;
        return json;
    }

    /// <summary>The curve with one level for each code of the recording.</summary>
    /// <remarks>15 and 255 levels leave the lowest code unused, as CHIME does. Three have no such custom.</remarks>
    private static CharacteristicCurve AsRecorded(NamedCurve named)
    {
        switch (named.Curve)
        {
            case { Levels: 2 or 4 or 16 or 256 } curve:
                return curve;
            case { Levels: 15 or 255 } curve:
                // The added level lies below −∞, so it never occurs. Its weight continues the lowest step.
                double unusedWeight = (2 * curve.Weights[0]) - curve.Weights[1];
                return new([double.NegativeInfinity, .. curve.Thresholds], [unusedWeight, .. curve.Weights]);
            default:
                string cause = named.Curve is null ? "is a correlator, not a sampler" : $"has {named.Curve.Levels}";
                throw new InputException(
                    $"--vdif needs a curve of 2, 4, 15, 16, 255 or 256 levels, but {named.Text} {cause}.");
        }
    }

    private static string QuotedForShell(string path)
    {
        // A leading hyphen would be taken for an option.
        string word = path.StartsWith('-') ? $"./{path}" : path;
        if (word.All(IsSafe))
        {
            return word;
        }

        return OperatingSystem.IsWindows()
            ? $"\"{word}\""
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

        static bool IsSafe(char c) =>
            char.IsLetterOrDigit(c) || "._-+/:".Contains(c) || c == Path.DirectorySeparatorChar;
    }

    /// <summary>The bytes free in a folder; null if that cannot be known.</summary>
    private static long? FreeBytes(string? folder)
    {
        // DriveInfo does not take a Windows network path.
        if (!Directory.Exists(folder) || folder.StartsWith(@"\\", StringComparison.Ordinal))
        {
            return null;
        }

        var drive = new DriveInfo(folder);
        return drive is { IsReady: true, TotalSize: > 0 } ? drive.AvailableFreeSpace : null;
    }

    private VdifWriter WriterTo(Stream stream, bool real) =>
        new(stream, _bits, !real, payloadBytes: _edv == 3 ? VlbaPayloadBytes : UsualPayloadBytes)
        {
            ExtendedDataVersion = _edv,
        };

    // Any weights give the same ρ, so weights that analyze cannot take are left to its defaults.
    private string WeightsOption()
    {
        bool areDefault = _x.Weights.SequenceEqual(RecordingAnalysis.DefaultWeights(_bits));
        bool areShared = _x.Weights.SequenceEqual(_y.Weights);
        bool rise = _x.Weights.SequenceEqual(_x.Weights.Order()) && _x.Weights[0] != _x.Weights[^1];
        if (areDefault || !areShared || !rise)
        {
            return "";
        }

        return $" --weights {string.Join(',', _x.Weights.Select(weight => Invariant($"{weight}")))}";
    }

    // These would otherwise fail only at the end of the run.
    private void CheckRoom(string path)
    {
        if (_file is "" or "-" || Directory.Exists(path))
        {
            throw new InputException($"--vdif is '{_file}', but must name a file, not a folder or standard output.");
        }

        var destination = new Destination(path);
        if (!destination.MayBePipeOrDevice && FreeBytes(destination.Folder) is { } free && free < _bytes)
        {
            throw new InputException(
                Invariant($"cannot write {_file}: it would take {_bytes} bytes, and {free} are free."));
        }
    }
}
