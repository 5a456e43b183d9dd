using System.Numerics;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The terms that dependent samples add to the noise of the zero lag.</summary>
/// <remarks>
/// <code>
/// N·Var r̂ = Σ (1 − |m|/N)·Cov(x̂·ŷ at t + m, x̂·ŷ at t)
/// </code>
/// <para>
/// The term m = 0 is Gwinn (2004), eq. 35, and is not listed here. A complex product is a sum of four real ones, so
/// each of its lags has sixteen covariances.
/// </para>
/// </remarks>
internal sealed class LagSum
{
    // Endless lags are summed at least this far, and over this many periods of a band's lags, and to this many times
    // the lags that were given. The rest then follows their law to about 1e-9 of the variance.
    private const int FewestEndlessLags = 1 << 14;
    private const int BandPeriods = 256;
    private const int TimesTheReach = 4;

    // The hand-over from the sum to that law is centred at this share of the lags. It is a Gaussian of this width,
    // which has died out by the last lag.
    private const double HandOverCentre = 0.75;
    private const double HandOverWidth = 0.055;

    private static readonly RealProduct[] s_products =
    [
        new(XPart: 0, YPart: 0, Share: 1), new(XPart: 1, YPart: 0, Share: Complex.ImaginaryOne),
        new(XPart: 1, YPart: 1, Share: 1), new(XPart: 0, YPart: 1, Share: -Complex.ImaginaryOne),
    ];

    private readonly LagTable _lags;
    private readonly double[] _weights;
    private readonly Complex _rho;
    private readonly bool _realSamples;
    private readonly bool _hasRealLags;

    public LagSum(SignalPair signals, long samples, bool realSamples)
    {
        int reach = signals.HasEndlessLags
            ? Math.Max(FewestEndlessLags, (int)(2 * BandPeriods * signals.Oversampling)) + TimesTheReach * signals.Reach
            : signals.Reach;
        _lags = signals.Lags((int)Math.Min(reach, samples - 1));
        _weights = [.. Enumerable.Range(0, _lags.Reach + 1).Select(lag => 1 - (double)lag / samples)];
        if (signals.HasEndlessLags && samples - 1 > reach)
        {
            AllowForTheRest(_weights, samples);
        }

        _rho = signals.Rho;
        _realSamples = realSamples;
        _hasRealLags = signals.IsReal;
    }

    /// <summary>Σ weight·covariance over the terms: what they add to the noise of one real product.</summary>
    public NoiseEllipse Total(Func<TwoProducts, double> covarianceOf, bool isAntisymmetric)
    {
        CompensatedSum real = default, imaginary = default, mixed = default;
        foreach ((TwoProducts products, NoiseEllipse weight) in Terms(isAntisymmetric))
        {
            double covariance = covarianceOf(products);
            real.Add(weight.Real * covariance);
            imaginary.Add(weight.Imaginary * covariance);
            mixed.Add(weight.Covariance * covariance);
        }

        return new(real.Value, imaginary.Value, mixed.Value);
    }

    /// <summary>Each pair of real products, with the weight of its covariance in each part of the noise.</summary>
    /// <param name="isAntisymmetric">Whether both curves are, so that some terms are equal or zero.</param>
    public IEnumerable<(TwoProducts Products, NoiseEllipse Weight)> Terms(bool isAntisymmetric)
    {
        // Real samples have one product, and m and −m are alike. Complex ones have those two and 2N products, which
        // cancel. Turning both inputs by 90° swaps the first two products with the others, if the curves allow it.
        RealProduct[] earlier = _realSamples ? s_products[..1] : s_products;
        RealProduct[] later = isAntisymmetric && !_realSamples ? s_products[..2] : earlier;
        double copies = _realSamples || isAntisymmetric ? 2 : 1;
        for (int lag = 1; lag <= _lags.Reach; lag++)
        {
            foreach (RealProduct a in later)
            {
                foreach (RealProduct b in earlier)
                {
                    Complex first = copies * _weights[lag] * a.Share, second = b.Share;
                    double mixed = (first.Real * second.Imaginary + first.Imaginary * second.Real) / 2;

                    // With real lags the two parts of r̂ are uncorrelated, since conjugating changes nothing.
                    if (mixed == 0 || !(_hasRealLags && isAntisymmetric))
                    {
                        yield return (
                            Correlations(lag, a, b),
                            new(first.Real * second.Real, first.Imaginary * second.Imaginary, mixed));
                    }
                }
            }
        }
    }

    // Far out the covariance is c/m², plus ripples that cancel. So the lags past the last add c·Σ (1 − m/N)/m², where c
    // is the mean of m²·covariance over the last lags. Handing over smoothly leaves nothing of the ripples.
    private static void AllowForTheRest(double[] weights, long samples)
    {
        int last = weights.Length - 1;
        double start = last + 0.5, end = samples - 0.5;
        double rest = 1 / start - 1 / end - Math.Log(end / start) / samples;
        double width = HandOverWidth * last;
        for (int lag = 1; lag <= last; lag++)
        {
            double handedOver = weights[lag] * SpecialFunctions.Erfc(-Position(lag)) / 2;
            rest += handedOver / lag / lag;
            weights[lag] -= handedOver;
        }

        for (int lag = 1; lag <= last; lag++)
        {
            double shareOfMean = Math.Exp(-Position(lag) * Position(lag)) / (Constants.SqrtPi * width);
            weights[lag] += rest * shareOfMean * lag * lag;
        }

        double Position(int lag) => (lag - HandOverCentre * last) / width;
    }

    // The correlation of one part of u with one part of v, where ⟨u·v*⟩/2 is the lag. Part 1 is the imaginary one.
    private static double OfParts(Complex lag, int partOfU, int partOfV) =>
        partOfU == partOfV ? lag.Real : (partOfU - partOfV) * lag.Imaginary;

    private TwoProducts Correlations(int lag, RealProduct a, RealProduct b) => new(
        RhoA: OfParts(_rho, a.XPart, a.YPart),
        RhoB: OfParts(_rho, b.XPart, b.YPart),
        Xx: OfParts(_lags.AutoX[lag], a.XPart, b.XPart),
        Xy: OfParts(_lags.CrossAt(lag), a.XPart, b.YPart),
        Yx: OfParts(Complex.Conjugate(_lags.CrossAt(-lag)), a.YPart, b.XPart),
        Yy: OfParts(_lags.AutoY[lag], a.YPart, b.YPart));

    /// <summary>One of the four real products in x̂·ŷ*, and the factor with which it enters.</summary>
    private readonly record struct RealProduct(int XPart, int YPart, Complex Share);
}
