using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Finds the levels of samples on any curve. A level is the number of thresholds at or below it.</summary>
/// <remarks>
/// With few thresholds, whole vectors of samples are compared with each of them. With many, a table over a fine grid
/// gives a level at or just below each sample's own, and a short upward search finishes the job.
/// </remarks>
internal sealed class LevelFinder
{
    // Up to here, comparing whole vectors with every threshold beats a search for each sample.
    private const int MostThresholdsToCompare = 32;

    // The grid runs from −8σ to 8σ, which covers every white sample. A filtered one can, very rarely, lie beyond.
    private const int GridSigmas = 8;

    // Finer cells shorten the search but take more of the cache. These make a table of 16 KiB.
    private const int CellsPerSigma = 512;

    private const int CellOfZero = GridSigmas * CellsPerSigma;

    private readonly float[] _thresholds;
    private readonly short[]? _startLevels;

    public LevelFinder(CharacteristicCurve curve)
    {
        // A float stands for a range of values, so a tie goes away from zero: x and −x then get mirrored levels.
        _thresholds = [.. curve.Thresholds.Select(t => t < 0 ? MathF.BitIncrement((float)t) : (float)t)];
        if (_thresholds.Length > MostThresholdsToCompare)
        {
            _startLevels = new short[2 * CellOfZero];
            for (int cell = 1; cell < _startLevels.Length; cell++)
            {
                // A negative sample's cell is rounded up, so the samples of a cell can lie one cell lower.
                float lowestSample = (cell - 1f) / CellsPerSigma - GridSigmas;
                _startLevels[cell] = (short)SearchUpFrom(_startLevels[cell - 1], lowestSample);
            }
        }
    }

    /// <summary>Replaces <paramref name="count"/> samples, a multiple of sixteen, by their levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReplaceByLevels<T>(AlignedBuffer samples, int count)
        where T : struct, ILanes<T>
    {
        Span<float> values = samples.Floats[..count];
        if (_startLevels is { } startLevels)
        {
            Span<int> levels = samples.Integers;
            for (int i = 0; i < values.Length; i++)
            {
                int cell = float.ConvertToIntegerNative<int>(values[i] * CellsPerSigma) + CellOfZero;
                levels[i] = SearchUpFrom(startLevels[Math.Clamp(cell, 0, startLevels.Length - 1)], values[i]);
            }

            return;
        }

        ref float first = ref samples.First;
        for (int i = 0; i < values.Length; i += T.Count)
        {
            T value = T.Load(ref first, i);
            T level = default;
            foreach (float threshold in _thresholds)
            {
                level = T.AddIntegers(level, T.IfAtLeast(value, T.Float(threshold), T.Integer(1), default));
            }

            T.Store(level, ref first, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SearchUpFrom(int level, float value)
    {
        while (level < _thresholds.Length && value >= _thresholds[level])
        {
            level++;
        }

        return level;
    }
}
