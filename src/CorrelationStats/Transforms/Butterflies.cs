using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The passes of <see cref="FloatTransform"/> over its data. None checks its bounds.</summary>
/// <remarks>
/// A radix-4 butterfly takes a, b, c and d from the four quarters of a block whose twiddle factor is w. With b′ = bw,
/// c′ = cw² and d′ = dw³, it leaves (a + c′) ± (b′ + d′) and (a − c′) ∓ i(b′ − d′) in their places.
/// </remarks>
internal static class Butterflies<T>
    where T : struct, ILanes<T>
{
    private const int Row = FloatTransform.Columns;
    private const int Factors = FloatTransform.FloatsPerTwiddle;
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>
    /// Replaces the two halves by their sum and difference. It is its own inverse, but for a factor 2.
    /// </summary>
    [MethodImpl(Kernel)]
    public static void Halve(ref float values, int half)
    {
        for (int i = 0; i < half; i += T.Count)
        {
            T low = T.Load(ref values, i);
            T high = T.Load(ref values, i + half);
            T.Store(low + high, ref values, i);
            T.Store(low - high, ref values, i + half);
        }
    }

    /// <summary>One pass over consecutive blocks, each of which has the same twiddle factor in every lane.</summary>
    [MethodImpl(Kernel)]
    public static void Pass<TDirection>(ref float real, ref float imaginary, int size, int blocks, ref float twiddles)
        where TDirection : struct
    {
        int quarter = size / 4;
        for (int block = 0; block < blocks; block++)
        {
            ref float factors = ref Unsafe.Add(ref twiddles, block * Factors);
            var w1 = new ComplexLanes<T>(T.Float(factors), T.Float(Unsafe.Add(ref factors, 1)));
            var w2 = new ComplexLanes<T>(T.Float(Unsafe.Add(ref factors, 2)), T.Float(Unsafe.Add(ref factors, 3)));
            var w3 = new ComplexLanes<T>(T.Float(Unsafe.Add(ref factors, 4)), T.Float(Unsafe.Add(ref factors, 5)));
            int end = block * size + quarter;
            for (int i = block * size; i < end; i += T.Count)
            {
                Butterfly<TDirection>(
                    ref Unsafe.Add(ref real, i), ref Unsafe.Add(ref imaginary, i), quarter, w1, w2, w3);
            }
        }
    }

    /// <summary>Splits the 16 rows of a transposed tile in four. Each lane has a twiddle factor of its own.</summary>
    [MethodImpl(Kernel)]
    public static void WholeTile<TDirection>(ref float real, ref float imaginary, ref float twiddles)
        where TDirection : struct
    {
        for (int lane = 0; lane < Row; lane += T.Count)
        {
            ComplexLanes<T> w1 = LoadFactor(ref twiddles, lane);
            ComplexLanes<T> w2 = LoadFactor(ref twiddles, lane + 2 * Row);
            ComplexLanes<T> w3 = LoadFactor(ref twiddles, lane + 4 * Row);
            for (int i = lane; i < 4 * Row; i += Row)
            {
                Butterfly<TDirection>(
                    ref Unsafe.Add(ref real, i), ref Unsafe.Add(ref imaginary, i), 4 * Row, w1, w2, w3);
            }
        }
    }

    /// <summary>Splits each quarter of such a tile into its four rows.</summary>
    [MethodImpl(Kernel)]
    public static void QuartersOfTile<TDirection>(ref float real, ref float imaginary, ref float twiddles)
        where TDirection : struct
    {
        for (int quarter = 0; quarter < 4; quarter++)
        {
            for (int lane = 0; lane < Row; lane += T.Count)
            {
                ref float factors = ref Unsafe.Add(ref twiddles, quarter * Factors * Row + lane);
                ComplexLanes<T> w1 = LoadFactor(ref factors, 0);
                ComplexLanes<T> w2 = LoadFactor(ref factors, 2 * Row);
                ComplexLanes<T> w3 = LoadFactor(ref factors, 4 * Row);
                int i = quarter * 4 * Row + lane;
                Butterfly<TDirection>(ref Unsafe.Add(ref real, i), ref Unsafe.Add(ref imaginary, i), Row, w1, w2, w3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes<T> LoadFactor(ref float rows, int offset) =>
        new(T.Load(ref rows, offset), T.Load(ref rows, offset + Row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Butterfly<TDirection>(
        ref float real, ref float imaginary, int quarter, ComplexLanes<T> w1, ComplexLanes<T> w2, ComplexLanes<T> w3)
        where TDirection : struct
    {
        if (typeof(TDirection) == typeof(FloatTransform.ToSpectrum))
        {
            ComplexLanes<T> b = ComplexLanes<T>.Load(ref real, ref imaginary, quarter) * w1;
            ComplexLanes<T> d = ComplexLanes<T>.Load(ref real, ref imaginary, 3 * quarter) * w3;
            ComplexLanes<T> oddSum = b + d;
            ComplexLanes<T> oddDifference = b - d;
            ComplexLanes<T> c = ComplexLanes<T>.Load(ref real, ref imaginary, 2 * quarter) * w2;
            ComplexLanes<T> a = ComplexLanes<T>.Load(ref real, ref imaginary, 0);
            ComplexLanes<T> evenSum = a + c;
            ComplexLanes<T> evenDifference = a - c;
            ComplexLanes<T>.Store(evenSum + oddSum, ref real, ref imaginary, 0);
            ComplexLanes<T>.Store(evenSum - oddSum, ref real, ref imaginary, quarter);
            ComplexLanes<T> third = ComplexLanes<T>.MinusITimes(evenDifference, oddDifference);
            ComplexLanes<T>.Store(third, ref real, ref imaginary, 2 * quarter);
            ComplexLanes<T> fourth = ComplexLanes<T>.PlusITimes(evenDifference, oddDifference);
            ComplexLanes<T>.Store(fourth, ref real, ref imaginary, 3 * quarter);
        }
        else
        {
            // The same steps backwards, which gives 4a, 4b, 4c and 4d.
            ComplexLanes<T> first = ComplexLanes<T>.Load(ref real, ref imaginary, 0);
            ComplexLanes<T> second = ComplexLanes<T>.Load(ref real, ref imaginary, quarter);
            ComplexLanes<T> evenSum = first + second;
            ComplexLanes<T> oddSum = first - second;
            ComplexLanes<T> third = ComplexLanes<T>.Load(ref real, ref imaginary, 2 * quarter);
            ComplexLanes<T> fourth = ComplexLanes<T>.Load(ref real, ref imaginary, 3 * quarter);
            ComplexLanes<T> evenDifference = third + fourth;
            ComplexLanes<T> turnedOddDifference = third - fourth;
            ComplexLanes<T>.Store(evenSum + evenDifference, ref real, ref imaginary, 0);
            ComplexLanes<T> c = evenSum - evenDifference;
            ComplexLanes<T>.Store(ComplexLanes<T>.TimesConjugate(c, w2), ref real, ref imaginary, 2 * quarter);
            ComplexLanes<T> b = ComplexLanes<T>.PlusITimes(oddSum, turnedOddDifference);
            ComplexLanes<T>.Store(ComplexLanes<T>.TimesConjugate(b, w1), ref real, ref imaginary, quarter);
            ComplexLanes<T> d = ComplexLanes<T>.MinusITimes(oddSum, turnedOddDifference);
            ComplexLanes<T>.Store(ComplexLanes<T>.TimesConjugate(d, w3), ref real, ref imaginary, 3 * quarter);
        }
    }
}
