using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Filters the white normals of a realization, by overlap and save.</summary>
/// <remarks>
/// Output t depends on the white normals from t on. So a segment reads on into the start of the next one, and the
/// signals have no seam there, whichever thread draws each. Real samples have real filters, which treat the real and
/// imaginary parts of a transform separately: those then hold two consecutive stretches of the signals.
/// </remarks>
internal sealed class FilteredSource<T>(FilterResponse response, bool realSamples) : NormalSource
    where T : struct, ILanes<T>
{
    private const int Lanes = StreamLayout.Lanes;
    private const int StepLength = StreamLayout.StepLength;

    // The parts are in the order of the rows of a step: two real ones, and then two imaginary ones.
    private const int Parts = 4;
    private const int Noises = 2;

    private readonly WhiteSource _white = new(T.Count * sizeof(float) * 8);
    private readonly AlignedBuffer[] _parts = Buffers(response.Transform.Length);

    // The last white normals that were drawn, with which the next transform starts.
    private readonly AlignedBuffer[] _saved = Buffers(response.Overlap);
    private readonly int _stepsPerTransform = response.Advance / Lanes;
    private int _stepsTaken;

    public override AlignedBuffer Block { get; } = new(StreamLayout.BlockLength);

    public override void Seek(long seed, long realization, long segment)
    {
        _white.Seek(seed, realization, segment);
        DrawWhite(_saved, firstPart: 0, start: 0, response.Overlap);
        _stepsTaken = _stepsPerTransform;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int steps)
    {
        for (int done = 0; done < steps;)
        {
            if (_stepsTaken == _stepsPerTransform)
            {
                FilterNext();
            }

            int count = Math.Min(steps - done, _stepsPerTransform - _stepsTaken);
            Span<float> destination = Block.Floats.Slice(done * StepLength, count * StepLength);
            if (realSamples)
            {
                TakeRealSamples(destination);
            }
            else
            {
                TakeComplexSamples(destination);
            }

            done += count;
            _stepsTaken += count;
        }
    }

    private static AlignedBuffer[] Buffers(int length) => [new(length), new(length), new(length), new(length)];

    /// <summary>Copies rows that are evenly spaced, on each side by its own stride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyRows(ref float source, int sourceStride, ref float destination, int stride, int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T values = T.Load(ref source, row * sourceStride + lane);
                T.Store(values + T.Float(TieBreaker), ref destination, row * stride + lane);
            }
        }
    }

    private void FilterNext()
    {
        int partsAtOnce = realSamples ? Noises : Parts;
        for (int firstPart = 0; firstPart < Parts; firstPart += partsAtOnce)
        {
            DrawWhite(_parts, firstPart, start: response.Overlap, response.Advance);
            for (int part = 0; part < partsAtOnce; part++)
            {
                Span<float> input = _parts[firstPart + part].Floats;
                _saved[part].Floats.CopyTo(input);
                input[response.Advance..].CopyTo(_saved[part].Floats);
            }
        }

        response.Apply<T>(_parts);
        _stepsTaken = 0;
    }

    /// <summary>
    /// Writes the next white samples in order of time: to two buffers if real, and to four if complex.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawWhite(AlignedBuffer[] buffers, int firstPart, int start, int samples)
    {
        int samplesPerStep = realSamples ? 2 * Lanes : Lanes;
        int parts = realSamples ? Noises : Parts;
        for (int done = 0; done < samples;)
        {
            int count = _white.DrawUpTo((samples - done) / samplesPerStep) * samplesPerStep;
            for (int part = 0; part < parts; part++)
            {
                ref float destination = ref buffers[firstPart + part].Floats[start + done];
                CopyRows(ref _white.Block.Floats[part * Lanes], parts * Lanes, ref destination, Lanes, count / Lanes);
            }

            done += count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeComplexSamples(Span<float> steps)
    {
        for (int part = 0; part < Parts; part++)
        {
            ref float source = ref _parts[part].Floats[_stepsTaken * Lanes];
            CopyRows(ref source, Lanes, ref steps[part * Lanes], StepLength, steps.Length / StepLength);
        }
    }

    /// <summary>The kernels take real samples 2i and 2i + 1 as the two parts of complex sample i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeRealSamples(Span<float> steps)
    {
        int stepsPerStretch = _stepsPerTransform / 2;
        for (int step = 0; step < steps.Length / StepLength; step++)
        {
            int stretch = _stepsTaken + step < stepsPerStretch ? 0 : 1;
            int start = (_stepsTaken + step - stretch * stepsPerStretch) * 2 * Lanes;
            for (int noise = 0; noise < Noises; noise++)
            {
                Span<float> samples = _parts[stretch * Noises + noise].Floats.Slice(start, 2 * Lanes);
                ref float row = ref steps[step * StepLength + noise * Lanes];
                for (int lane = 0; lane < Lanes; lane += EightFloats.Count)
                {
                    EightFloats.LoadComplex(ref samples[2 * lane], out EightFloats even, out EightFloats odd);
                    EightFloats.Store(even + TieBreaker, ref row, (nuint)lane);
                    EightFloats.Store(odd + TieBreaker, ref row, (nuint)(lane + StreamLayout.ImaginaryMajor));
                }
            }
        }
    }
}
