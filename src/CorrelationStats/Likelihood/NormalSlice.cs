using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>A unit normal Z confined to an interval, however narrow or remote.</summary>
/// <param name="Mass">The interval's probability times exp(n²/2), where n is its point nearest to 0.</param>
/// <param name="Mean">⟨Z⟩.</param>
/// <param name="Deficit">⟨1 − Z²⟩.</param>
internal readonly record struct NormalSlice(double Mass, double Mean, double Deficit)
{
    /// <summary>The width is given apart from the ends, whose difference may have lost its digits.</summary>
    public static NormalSlice Of(double low, double high, double width)
    {
        if (low + high < 0)
        {
            NormalSlice mirrored = Of(-high, -low, width);
            return mirrored with { Mean = -mirrored.Mean };
        }

        if (width * Math.Max(high, 1) < 0.02)
        {
            return Narrow(low, width);
        }

        // The density at each end, over that at the nearest point.
        double atLow = low < 0 ? Math.Exp(-0.5 * low * low) : 1, atHigh = Math.Exp(low < 0 ? -0.5 * high * high : -0.5 * width * (low + high));
        double beyond = atHigh == 0 ? 0 : atHigh * MillsRatio.At(high);
        double mass = (low < 0 ? Constants.Sqrt2Pi - (atLow == 0 ? 0 : atLow * MillsRatio.At(-low)) : MillsRatio.At(low)) - beyond;
        return new(Constants.InvSqrt2Pi * mass, (atLow - atHigh) / mass, ((atHigh == 0 ? 0 : high * atHigh) - (atLow == 0 ? 0 : low * atLow)) / mass);
    }

    // The three-point Gauss–Legendre rule, good to 1e-15 at these widths.
    private static NormalSlice Narrow(double low, double width)
    {
        double mass = 0, first = 0, second = 0;
        for (int node = -1; node <= 1; node++)
        {
            double offset = width * (0.5 + node * Math.Sqrt(0.15)), z = low + offset;
            double part = (node == 0 ? 8 : 5) / 18.0 * Math.Exp(low < 0 ? -0.5 * z * z : -0.5 * offset * (low + z));
            (mass, first, second) = (mass + part, first + part * z, second + part * z * z);
        }

        return new(Constants.InvSqrt2Pi * width * mass, first / mass, 1 - second / mass);
    }
}
