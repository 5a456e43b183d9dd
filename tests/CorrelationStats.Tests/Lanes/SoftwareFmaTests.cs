using System.Numerics;
using System.Runtime.Intrinsics;

namespace CorrelationStats.Tests;

/// <summary>The emulations of fused multiply-add against the runtime's scalar function, bit for bit.</summary>
public class SoftwareFmaTests
{
    private const int Cases = 100_000;

    private readonly Random _random = new(14);

    [Fact]
    public void FloatsOfAnyBitsAgree()
    {
        float Any() => BitConverter.Int32BitsToSingle((int)_random.NextInt64());
        for (int i = 0; i < Cases; i++)
        {
            CheckFloats(Any(), Any(), Any());
            CheckFloats((float)Sparse(24, 12), (float)Sparse(24, 12), (float)Sparse(24, 60));
            CheckFloats((float)Sparse(24, 12) * 1e-21f, (float)Math.ScaleB(Sparse(24, 12), -70), Any() % 1e-37f);
        }
    }

    [Fact]
    public void SpecialFloatsAgree()
    {
        float[] sizes =
            [0, float.Epsilon, 1.1754944e-38f, 0.5f, 1, 3, float.MaxValue, float.PositiveInfinity, float.NaN];
        float[] values = [.. sizes, .. sizes.Select(size => -size)];
        foreach ((float a, float b, float c) in from a in values from b in values from c in values select (a, b, c))
        {
            CheckFloats(a, b, c);
        }
    }

    [Theory]
    [InlineData(-149, 1 << 12)] // subnormal results
    [InlineData(-149, 1 << 23)]
    [InlineData(-23, 1 << 23)]
    [InlineData(104, (1 << 24) - 100)] // up to the largest float
    public void FloatsJustOffHalfwayAreRoundedOnce(int lastPlace, int firstMultiple)
    {
        int wrongIfRoundedTwice = 0;
        foreach ((float a, float b, float c) in JustOffHalfway(lastPlace, firstMultiple))
        {
            CheckFloats(a, b, c);
            wrongIfRoundedTwice += (float)((double)a * b + c) == MathF.FusedMultiplyAdd(a, b, c) ? 0 : 1;
        }

        Assert.True(wrongIfRoundedTwice >= 100, $"only {wrongIfRoundedTwice} cases were hard");
    }

    [Fact]
    public void WidenedFloatsAgreeUnlessTheyAreInDoubt()
    {
        float Dense() => 4 * _random.NextSingle() - 2;
        for (int i = 0; i < Cases; i++)
        {
            (float a, float b, float c) = (Dense(), Dense(), Dense());
            WidenedFloats inner = WidenedFloats.Fma(Widen(a), Widen(b), Widen(c));
            Lanes128 chain = WidenedFloats.ToLanes(WidenedFloats.NegatedFma(inner, Widen(b), Widen(a)));
            float expected = MathF.FusedMultiplyAdd(-MathF.FusedMultiplyAdd(a, b, c), b, a);
            Assert.True(WidenedFloats.IsInDoubt(chain) || chain.Floats == Vector128.Create(expected));
        }
    }

    [Fact]
    public void AHalfwaySumLeavesTheRestOfAWidenedChainInDoubt()
    {
        foreach ((float a, float b, float c) in JustOffHalfway(-23, 1 << 23))
        {
            WidenedFloats halfway = WidenedFloats.Fma(Widen(a), Widen(b), Widen(c));
            WidenedFloats later = WidenedFloats.Fma(Widen(a), Widen(0), WidenedFloats.Fma(halfway, Widen(c), Widen(c)));
            Assert.True(WidenedFloats.IsInDoubt(WidenedFloats.ToLanes(later)));

            WidenedFloats exact = WidenedFloats.Fma(Widen(0), Widen(b), Widen(c));
            Assert.False(WidenedFloats.IsInDoubt(WidenedFloats.ToLanes(exact)));
        }
    }

    [Fact]
    public void DoublesAgree()
    {
        for (int i = 0; i < Cases; i++)
        {
            double a = 2 * _random.NextDouble() - 1, b = Math.ScaleB(_random.NextDouble(), _random.Next(-200, 200));
            CheckDoubles(a, b, _random.NextDouble() * b);
            CheckDoubles(a, b, -a * b);
            CheckDoubles(Sparse(53, 30), Sparse(53, 30), Sparse(53, 130));
            Assert.Equal(Math.FusedMultiplyAdd(b, b, -(b * b)), SoftwareFma.SquareError(b));
        }
    }

    [Fact]
    public void DoublesJustOffHalfwayAndSignedZerosAgree()
    {
        double ulp = Math.ScaleB(1, -52);
        double[] sizes = [0, 1, 1 + ulp, 1 + 2 * ulp, 1 - ulp, 1.5, ulp / 2 * (1 - ulp), ulp / 2, ulp * ulp * ulp];
        double[] values = [.. sizes, .. sizes.Select(size => -size)];
        foreach ((double a, double b, double c) in from a in values from b in values from c in values select (a, b, c))
        {
            CheckDoubles(a, b, c);
        }
    }

    // The product is ±(1 − 2⁻⁴⁶) halves of the last place of c. As a double, the sum loses the 2⁻⁴⁶.
    private static IEnumerable<(float A, float B, float C)> JustOffHalfway(int lastPlace, int firstMultiple) =>
        from multiple in Enumerable.Range(firstMultiple + 1, 99)
        from productSign in (int[])[1, -1]
        from sign in (int[])[1, -1]
        select (
            productSign * MathF.ScaleB(1 + MathF.ScaleB(1, -23), lastPlace / 2),
            MathF.ScaleB(1 - MathF.ScaleB(1, -23), lastPlace - lastPlace / 2 - 1),
            sign * MathF.ScaleB(multiple, lastPlace));

    private static WidenedFloats Widen(float value) => WidenedFloats.From(Lanes128.Float(value));

    private static void CheckDoubles(double a, double b, double c)
    {
        double actual = SoftwareFma.MultiplyAdd(new Vector<double>(a), new(b), new(c))[0];
        if (BitConverter.DoubleToInt64Bits(actual) != BitConverter.DoubleToInt64Bits(Math.FusedMultiplyAdd(a, b, c)))
        {
            Assert.Fail($"{a:R} × {b:R} + {c:R} gave {actual:R}");
        }
    }

    // The other lanes hold zeros, so that only this one can call for the careful path.
    private void CheckFloats(float a, float b, float c)
    {
        int lane = _random.Next(Vector128<float>.Count);
        Vector128<float> Alone(float value) => Vector128<float>.Zero.WithElement(lane, value);
        float actual = SoftwareFma.MultiplyAdd(Alone(a), Alone(b), Alone(c))[lane];
        float expected = MathF.FusedMultiplyAdd(a, b, c);
        bool hasSameBits = BitConverter.SingleToInt32Bits(actual) == BitConverter.SingleToInt32Bits(expected);
        if (!hasSameBits && !(float.IsNaN(actual) && float.IsNaN(expected)))
        {
            Assert.Fail($"{a:R} × {b:R} + {c:R} gave {actual:R}, not {expected:R}");
        }
    }

    // Numbers with few bits set, or few clear, give many sums that are halfway or just off it.
    private double Sparse(int digits, int octaves)
    {
        double Bit() => Math.ScaleB(_random.Next(-1, 2), -_random.Next(2, digits));
        return Math.ScaleB(1 + Bit() + Bit(), _random.Next(-octaves, octaves)) * (2 * _random.Next(2) - 1);
    }
}
