using System.Numerics;

namespace CorrelationStats;

/// <summary>
/// What one input adds to the errors of a weak complex baseline with same-sample powers, to second order in ρ.
/// </summary>
/// <remarks>
/// <para>
/// Nearly all the baselines of an array are weak, and this is hundreds of times quicker than
/// <see cref="CurvePairNoise"/>, whose expansion it is for antisymmetric curves. Scale each curve to F = X̂/c₁, so that
/// Υ′(0) = 1, and let
/// </para>
/// <code>
/// A = ⟨F²⟩    P′ = dA/d ln σ    D = ⟨F‴⟩    V = (⟨F⁴⟩ − A²)/P′²    W = (⟨F³·x⟩ − A)/P′
/// </code>
/// <para>Then at ρ = a + ib, with e = D + 1 for the error of ρ and e = D for that of the covariance,</para>
/// <code>
/// 2N·Var Re = Aₓ·Aᵧ − b² + a²·[P′ₓ·P′ᵧ/2 − 1 − Aₓ·Dₓ·Aᵧ·Dᵧ + Σ e·(e·V − 2W)]
/// </code>
/// <para>where the sum is over the two inputs. The imaginary part has a and b exchanged.</para>
/// </remarks>
internal readonly struct WeakNoise
{
    // While |ρ|² times the two roughnesses is below this, the terms left out change an error by less than 0.1%.
    private const double LargestSecondOrder = 0.03;

    private readonly double _power;
    private readonly double _powerSlope;
    private readonly double _powerTimesBend;

    // e·(e·V − 2W).
    private readonly double _forRho;
    private readonly double _forCovariance;

    // The size of this input's terms beside those of no quantizer. It is infinite if the expansion does not apply.
    private readonly double _roughness;

    public WeakNoise(InputSeries input)
    {
        double gain = input.Of(1)[1];
        double bend = Math.Sqrt(6) * input.Of(1)[3] / gain;
        _power = input.Mean(2) / (gain * gain);
        _powerSlope = input.PowerSlope / (gain * gain);
        _powerTimesBend = _power * bend;
        if (input.PowerSlope != 0)
        {
            double v = (input.Mean(4) - input.Mean(2) * input.Mean(2)) / (input.PowerSlope * input.PowerSlope);
            double w = (input.Of(3)[1] / gain - input.Mean(2)) / input.PowerSlope;
            _forRho = (bend + 1) * ((bend + 1) * v - 2 * w);
            _forCovariance = bend * (bend * v - 2 * w);
        }

        double largestTerm = Math.Max(Math.Abs(_forRho), Math.Abs(_forCovariance));
        _roughness = input.Curve.IsAntisymmetric
            ? Math.Max(1 + Math.Abs(bend), Math.Max(_powerSlope / (2 * _power), Math.Sqrt(largestTerm / _power)))
            : double.PositiveInfinity;
    }

    /// <summary>The errors of the two parts, or null if the baseline is too strong or too noisy for them.</summary>
    /// <param name="x">The first input.</param>
    /// <param name="y">The second input.</param>
    /// <param name="rho">The estimate.</param>
    /// <param name="products">2N.</param>
    /// <param name="ofCovariance">
    /// True for the errors of the covariance, in units of σ₁σ₂; false for those of ρ.
    /// </param>
    public static Complex? Errors(in WeakNoise x, in WeakNoise y, Complex rho, double products, bool ofCovariance)
    {
        double aSquared = rho.Real * rho.Real, bSquared = rho.Imaginary * rho.Imaginary;
        if (!((aSquared + bSquared) * x._roughness * y._roughness <= LargestSecondOrder))
        {
            return null;
        }

        double atZero = x._power * y._power;
        double ofInputs = ofCovariance ? x._forCovariance + y._forCovariance : x._forRho + y._forRho;
        double curvature = x._powerSlope * y._powerSlope / 2 - 1 - x._powerTimesBend * y._powerTimesBend + ofInputs;
        var errors = new Complex(
            Math.Sqrt((atZero - bSquared + aSquared * curvature) / products),
            Math.Sqrt((atZero - aSquared + bSquared * curvature) / products));
        return NearCircle.IsClear(rho, errors) ? errors : null;
    }
}
