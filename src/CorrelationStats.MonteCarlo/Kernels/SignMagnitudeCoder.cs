using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Codes two, three or four symmetric levels as a sign and a magnitude, low or high.</summary>
/// <remarks>
/// Low is 1; high is 2⁸ for X and 2¹⁶ for Y. A product of codes then adds ±1 to one of four bytes, so a sum of products
/// counts the four kinds of product at once, whatever the weights or the table.
/// </remarks>
internal readonly struct SignMagnitudeCoder<T> : ICoder<T>
    where T : struct, ILanes<T>
{
    private readonly T _threshold, _low, _high;

    private SignMagnitudeCoder(CharacteristicCurve curve, int high) =>
        (_threshold, _low, _high) = (T.Float((float)curve.Thresholds[^1]), T.Integer(1), T.Integer(high));

    public static SignMagnitudeCoder<T> ForX(CharacteristicCurve curve) => new(curve, 1 << 8);

    public static SignMagnitudeCoder<T> ForY(CharacteristicCurve curve) => new(curve, 1 << 16);

    /// <summary>The product that each byte counts, or null unless the product changes sign with either input.</summary>
    public static double[]? ByteValues(Correlator correlator, CharacteristicCurve x, CharacteristicCurve y)
    {
        if (!IsSymmetric(x) || !IsSymmetric(y))
        {
            return null;
        }

        int xHigh = x.Thresholds.Length, yHigh = y.Thresholds.Length, xLow = (xHigh + 1) / 2, yLow = (yHigh + 1) / 2;
        for (int i = 0; i <= xHigh; i++)
        {
            for (int j = 0; j <= yHigh; j++)
            {
                double product = correlator.Product(i, j);
                if (correlator.Product(xHigh - i, j) != -product || correlator.Product(i, yHigh - j) != -product)
                {
                    return null;
                }
            }
        }

        return [correlator.Product(xLow, yLow), correlator.Product(xHigh, yLow), correlator.Product(xLow, yHigh), correlator.Product(xHigh, yHigh)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Code(T value) => T.ApplySign(T.IfAtLeast(value & T.Integer(int.MaxValue), _threshold, _high, _low), value);

    private static bool IsSymmetric(CharacteristicCurve curve) =>
        curve.Thresholds is [0] or [_, _] or [_, 0, _] && curve.Thresholds[0] == -curve.Thresholds[^1];
}
