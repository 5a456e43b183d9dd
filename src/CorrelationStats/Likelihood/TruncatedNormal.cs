using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The moments of a unit normal W that is confined to an interval, however narrow or remote.</summary>
/// <param name="ScaledMass">
/// The interval's probability times exp(n²/2), where n is its point nearest to 0. The factor prevents underflow.
/// </param>
/// <param name="Mean">⟨W⟩.</param>
/// <param name="OneMinusMeanSquare">1 − ⟨W²⟩.</param>
internal readonly record struct TruncatedNormal(double ScaledMass, double Mean, double OneMinusMeanSquare)
{
    // Where ln φ changes by less than this across the interval, the closed forms subtract nearly equal numbers,
    // while a three-point rule is good to 1e-15.
    private const double NarrowLimit = 0.02;

    /// <summary>The moments on (low, high). The width is given too, since high − low may have lost digits.</summary>
    /// <remarks>
    /// On (a, b) the probability is P = Q(a) − Q(b), ⟨W⟩ = (φ(a) − φ(b))/P and 1 − ⟨W²⟩ = (b·φ(b) − a·φ(a))/P.
    /// Each tail Q is written as φ times Mills' ratio, so that the common factor exp(−n²/2) can be left out.
    /// </remarks>
    public static TruncatedNormal Of(double low, double high, double width)
    {
        // By symmetry, only intervals whose upper end is the farther from 0 need be handled.
        if (low + high < 0)
        {
            TruncatedNormal mirrored = Of(-high, -low, width);
            return mirrored with { Mean = -mirrored.Mean };
        }

        if (width * Math.Max(high, 1) < NarrowLimit)
        {
            return ByQuadrature(low, width);
        }

        // The density at each end, relative to that at the point nearest to 0.
        bool holdsZero = low < 0;
        double atLow = holdsZero ? Math.Exp(-0.5 * low * low) : 1;
        double atHigh = Math.Exp(holdsZero ? -0.5 * high * high : -0.5 * width * (low + high));

        double aboveLow = holdsZero ? Constants.Sqrt2Pi - TailBeyond(-low, atLow) : MillsRatio.At(low);
        double mass = aboveLow - TailBeyond(high, atHigh);
        return new TruncatedNormal(
            ScaledMass: Constants.InvSqrt2Pi * mass,
            Mean: (atLow - atHigh) / mass,
            OneMinusMeanSquare: (EndTerm(high, atHigh) - EndTerm(low, atLow)) / mass);
    }

    private static double TailBeyond(double end, double density) => density == 0 ? 0 : density * MillsRatio.At(end);

    // An infinite end adds nothing, though ∞·0 would be NaN.
    private static double EndTerm(double end, double density) => density == 0 ? 0 : end * density;

    // The three-point Gauss–Legendre rule on (0, 1) has nodes ½ and ½ ± √0.15, with weights 8/18 and 5/18.
    private static TruncatedNormal ByQuadrature(double low, double width)
    {
        double mass = 0;
        double firstMoment = 0;
        double secondMoment = 0;
        for (int node = -1; node <= 1; node++)
        {
            double offset = width * (0.5 + node * Math.Sqrt(0.15));
            double weight = (node == 0 ? 8 : 5) / 18.0;
            double w = low + offset;
            double logDensity = low < 0 ? -0.5 * w * w : -0.5 * offset * (low + w);
            double part = weight * Math.Exp(logDensity);
            mass += part;
            firstMoment += part * w;
            secondMoment += part * w * w;
        }

        return new TruncatedNormal(Constants.InvSqrt2Pi * width * mass, firstMoment / mass, 1 - secondMoment / mass);
    }
}
