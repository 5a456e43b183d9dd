using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Codes two, three or four symmetric levels as a sign and a magnitude, low or high.</summary>
/// <remarks>
/// Low is ±1; high is ±2⁸ for X and ±2¹⁶ for Y. The product of two codes is then ±1, ±2⁸, ±2¹⁶ or ±2²⁴, so it adds ±1
/// to one of four bytes. One integer sum thus counts the four kinds of product at once, whatever the weights or the
/// table. With two levels every sample is high, and with three the low product is 0.
/// </remarks>
internal readonly struct SignMagnitudeCoder<T> : ICoder<T>
    where T : struct, ILanes<T>
{
    private readonly T _threshold;
    private readonly T _lowCode;
    private readonly T _highCode;

    private SignMagnitudeCoder(CharacteristicCurve curve, int highCode)
    {
        _threshold = T.Float((float)curve.Thresholds[^1]);
        _lowCode = T.Integer(1);
        _highCode = T.Integer(highCode);
    }

    public static SignMagnitudeCoder<T> ForX(CharacteristicCurve curve) => new(curve, 1 << 8);

    public static SignMagnitudeCoder<T> ForY(CharacteristicCurve curve) => new(curve, 1 << 16);

    /// <summary>The product that each byte counts, or null if this coder does not suit the correlator.</summary>
    public static double[]? ByteValues(Correlator correlator, CharacteristicCurve x, CharacteristicCurve y)
    {
        // The highest level, and the lowest that is not below the middle.
        int xHigh = x.Levels - 1;
        int yHigh = y.Levels - 1;
        int xLow = x.Levels / 2;
        int yLow = y.Levels / 2;
        if (!HasFewSymmetricLevels(x) || !HasFewSymmetricLevels(y) || !IsOddInEachInput(correlator, xHigh, yHigh))
        {
            return null;
        }

        return
        [
            correlator.Product(xLow, yLow),
            correlator.Product(xHigh, yLow),
            correlator.Product(xLow, yHigh),
            correlator.Product(xHigh, yHigh),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Code(T value)
    {
        T magnitude = value & T.Integer(int.MaxValue);
        return T.ApplySign(T.IfAtLeast(magnitude, _threshold, _highCode, _lowCode), value);
    }

    private static bool HasFewSymmetricLevels(CharacteristicCurve curve) =>
        curve.Thresholds is [0] or [_, _] or [_, 0, _] && curve.Thresholds[0] == -curve.Thresholds[^1];

    /// <summary>Whether mirroring the level of either input changes just the sign of every product.</summary>
    private static bool IsOddInEachInput(Correlator correlator, int xHigh, int yHigh)
    {
        for (int i = 0; i <= xHigh; i++)
        {
            for (int j = 0; j <= yHigh; j++)
            {
                double product = correlator.Product(i, j);
                if (correlator.Product(xHigh - i, j) != -product || correlator.Product(i, yHigh - j) != -product)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
