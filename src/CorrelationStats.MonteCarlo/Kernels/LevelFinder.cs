using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Finds the levels of samples on any curve.</summary>
internal sealed class LevelFinder
{
    // Up to here, comparing whole vectors with every threshold beats a search for each sample.
    private const int MostCompared = 32;

    // The search starts from a table of cells that covers every sample: none passes 7.36σ.
    private const int Reach = 8, CellsPerSigma = 512;

    private readonly float[] _thresholds;
    private readonly short[]? _firstLevels;

    public LevelFinder(CharacteristicCurve curve)
    {
        // A float stands for a range of values, so a tie goes away from zero: x and −x then get mirrored levels.
        _thresholds = [.. curve.Thresholds.Select(t => t < 0 ? MathF.BitIncrement((float)t) : (float)t)];
        if (_thresholds.Length > MostCompared)
        {
            _firstLevels = new short[2 * Reach * CellsPerSigma];
            for (int cell = 1; cell < _firstLevels.Length; cell++)
            {
                // One cell lower, since a negative sample's cell is rounded up.
                _firstLevels[cell] = (short)Climb(_firstLevels[cell - 1], (cell - 1f) / CellsPerSigma - Reach);
            }
        }
    }

    /// <summary>Replaces <paramref name="count"/> samples, a multiple of sixteen, by their levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace<T>(AlignedBuffer samples, int count)
        where T : struct, ILanes<T>
    {
        Span<float> values = samples.Floats[..count];
        if (_firstLevels is { } firstLevels)
        {
            Span<int> levels = samples.Integers;
            for (int i = 0; i < values.Length; i++)
            {
                levels[i] = Climb(firstLevels[float.ConvertToIntegerNative<int>(values[i] * CellsPerSigma) + Reach * CellsPerSigma], values[i]);
            }

            return;
        }

        ref float first = ref samples.First;
        for (int i = 0; i < values.Length; i += T.Count)
        {
            T value = T.Load(ref first, i), level = default;
            foreach (float threshold in _thresholds)
            {
                level = T.AddIntegers(level, T.IfAtLeast(value, T.Float(threshold), T.Integer(1), default));
            }

            T.Store(level, ref first, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Climb(int level, float value)
    {
        while (level < _thresholds.Length && value >= _thresholds[level])
        {
            level++;
        }

        return level;
    }
}
