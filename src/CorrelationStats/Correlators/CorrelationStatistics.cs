using System.Numerics;

namespace CorrelationStats;

/// <summary>The mean, noise and SNR of the correlation r̂ = (1/2N)·Σ x̂·ŷ* of N complex samples.</summary>
/// <remarks>
/// <para>
/// The samples are complex whether or not ρ is, and "real" in the name of a member means the real part of r̂. Real
/// samples have <see cref="RealStatistics"/>.
/// </para>
/// <para>
/// r̂ is that of Gwinn (2004), eq. 21. Means are in the units of the correlator's product, and variances in their
/// square. Only a truncated <see cref="CorrelationSeries"/> can give a negative variance, and then whatever needs its
/// root is NaN. The formulas given for the members are those of white signals. Immutable.
/// </para>
/// </remarks>
public sealed class CorrelationStatistics
{
    /// <summary>The statistics at a real ρ, where the two parts of r̂ are uncorrelated.</summary>
    internal CorrelationStatistics(double rho, long samples, ProductMoments moments, Correlator correlator)
        : this(
            rho,
            samples,
            moments.Mean,
            moments.Signal,
            new NoiseEllipse(moments.RealVariance, moments.ImaginaryVariance, Covariance: 0),
            correlator)
    {
    }

    /// <summary>The statistics at any ρ, from 2N times the variances and the covariance of r̂.</summary>
    internal CorrelationStatistics(
        Complex rho, long samples, Complex mean, Complex signal, NoiseEllipse noise, Correlator correlator)
    {
        Rho = rho;
        Samples = samples;
        EffectiveSamples = samples;
        Mean = mean;
        Signal = signal;

        // Each part of r̂ is a mean of 2N real products.
        double products = 2.0 * samples;
        RealVariance = noise.Real / products;
        ImaginaryVariance = noise.Imaginary / products;
        RealImaginaryCovariance = noise.Covariance / products;

        // Without quantization the ellipse just turns with ρ, and has the axes of Gwinn (2004), eq. 18. That closed
        // form keeps the digits that rotating a thin ellipse would lose.
        double magnitude = Math.Min(rho.Magnitude, 1);
        double unquantizedAlong = 1 + magnitude * magnitude;
        double unquantizedAcross = (1 - magnitude) * (1 + magnitude);
        (double along, double across) = correlator.IsQuantized || rho.Imaginary == 0
            ? noise.About(signal)
            : (unquantizedAlong, unquantizedAcross);
        VarianceAlong = along / products;
        VarianceAcross = across / products;

        double snrPerProduct = SignalToNoise.Of(signal.Magnitude, along);
        double phaseSnrPerProduct = SignalToNoise.Of(signal.Magnitude, across);
        Snr = snrPerProduct * Math.Sqrt(products);
        PhaseSnr = phaseSnrPerProduct * Math.Sqrt(products);
        SnrRatio = SignalToNoise.Ratio(snrPerProduct, magnitude, unquantizedAlong, correlator);
        PhaseSnrRatio = SignalToNoise.Ratio(phaseSnrPerProduct, magnitude, unquantizedAcross, correlator);

        if (rho.Imaginary != 0 && signal != 0 && correlator.IsQuantized)
        {
            // The signal at the nearer of ±|ρ|, measured in the direction of that ρ. It is negative only for a
            // correlator that inverts the sign, which is not counted as a bias of the phase.
            int side = rho.Real < 0 ? -1 : 1;
            double signalAtRealRho = side * correlator.Model.Signal(side * magnitude);
            AmplitudeBias = signal.Magnitude / Math.Abs(signalAtRealRho) - 1;
            PhaseBias = (Math.CopySign(1, signalAtRealRho) * signal * Complex.Conjugate(rho / magnitude)).Phase;
        }
    }

    /// <summary>The statistics of dependent samples, from the noise of independent ones.</summary>
    internal CorrelationStatistics(
        Complex rho,
        long samples,
        Complex mean,
        Complex signal,
        NoiseEllipse white,
        Correlator correlator,
        AddedNoise added)
        : this(rho, samples, mean, signal, white.Plus(added.OfCorrelator), correlator)
    {
        double products = 2.0 * samples;
        (double along, double across) = white.Plus(added.OfCorrelator).About(signal);
        VarianceAlong = along / products;
        VarianceAcross = across / products;
        Snr = SignalToNoise.Of(signal.Magnitude, VarianceAlong);
        PhaseSnr = SignalToNoise.Of(signal.Magnitude, VarianceAcross);
        EffectiveSamples = AddedNoise.EffectiveSamples(samples, white.About(signal).Along, along);

        NoiseEllipse withoutQuantizer = Correlator.Unquantized.Model.Noise(rho).Plus(added.Unquantized);
        (double Along, double Across) plain = withoutQuantizer.About(rho);
        SnrRatio = Ratio(along, plain.Along);
        PhaseSnrRatio = Ratio(across, plain.Across);

        double Ratio(double variance, double unquantized) =>
            SignalToNoise.RatioOfDependentSamples(signal.Magnitude, variance, rho.Magnitude, unquantized, correlator);
    }

    /// <summary>The normalized covariance of the inputs, ⟨x·y*⟩/2, in the unit disc.</summary>
    public Complex Rho { get; }

    /// <summary>N, the number of complex samples; at least 1.</summary>
    /// <remarks>A real and an imaginary part together count as one sample.</remarks>
    public long Samples { get; }

    /// <summary>The number of independent samples whose amplitude would have the same variance at this ρ.</summary>
    /// <remarks>
    /// It is <see cref="Samples"/> for white signals. Give it as N to an estimate or a plan, which take samples to be
    /// independent. That is exact for the error of the amplitude at this ρ with known powers, and for every error of a
    /// weak signal. It is only a guide for the phase of a strong one and for errors with same-sample powers, and says
    /// nothing of the tails.
    /// </remarks>
    public double EffectiveSamples { get; }

    /// <summary>⟨r̂⟩, in units of the product.</summary>
    /// <remarks>
    /// At a real ρ it is Υ_XY (Gwinn (2004), eq. 25). At any ρ it is Υ(Re ρ) + i·[Υ(Im ρ) − Υ(−Im ρ)]/2.
    /// </remarks>
    public Complex Mean { get; }

    /// <summary>
    /// The mean less its value at ρ = 0, which only curves with an offset have. In units of the product.
    /// </summary>
    public Complex Signal { get; }

    /// <summary>The variance of Re r̂, in units of the product squared; at least 0.</summary>
    /// <remarks>
    /// At a real ρ it is (Υ_X2Y2 − Υ_XY²)/2N (Gwinn (2004), eq. 35), which is half the
    /// <see cref="RealStatistics.Variance"/> of N real samples.
    /// </remarks>
    public double RealVariance { get; }

    /// <summary>The variance of Im r̂, in units of the product squared; at least 0.</summary>
    /// <remarks>
    /// For two curves at a real ρ it is (A_X·A_Y − Υ_XY²)/2N (Gwinn (2004), eq. 35). For a product table T, 2N times it
    /// is ⟨T²⟩ at ρ = 0, less ⟨T(Im x, Re y)·T(Re x, Im y)⟩.
    /// </remarks>
    public double ImaginaryVariance { get; }

    /// <summary>The covariance of Re r̂ and Im r̂, in units of the product squared; zero at a real ρ.</summary>
    public double RealImaginaryCovariance { get; }

    /// <summary>
    /// The variance of r̂ along <see cref="Signal"/>, which blurs the amplitude, in units of the product squared; at
    /// least 0. With no signal, that of the real part.
    /// </summary>
    public double VarianceAlong { get; }

    /// <summary>
    /// The variance of r̂ across <see cref="Signal"/>, which blurs the phase, in units of the product squared; at
    /// least 0. With no signal, that of the imaginary part.
    /// </summary>
    public double VarianceAcross { get; }

    /// <summary>
    /// The fraction by which |<see cref="Signal"/>| exceeds its value at the nearest real ρ of the same magnitude;
    /// above −1, and 0 at a real ρ.
    /// </summary>
    /// <remarks>
    /// This is what remains after correcting the amplitude as if the phase did not matter. With antisymmetric curves it
    /// repeats every 90° of phase. With others it has a step at ±90°, where the nearest real ρ changes sign.
    /// </remarks>
    public double AmplitudeBias { get; }

    /// <summary>The phase of <see cref="Signal"/> less that of ρ, in radians, in [−π, π]; 0 at a real ρ.</summary>
    /// <remarks>The half turn of a correlator that inverts the sign does not count.</remarks>
    public double PhaseBias { get; }

    /// <summary>⟨r̂·r̂*⟩, in units of the product squared; at least 0.</summary>
    /// <remarks>For two curves at a real ρ this is Gwinn (2004), eq. 31, and unquantized it is eq. 15.</remarks>
    public double MeanSquaredMagnitude => RealVariance + ImaginaryVariance + (Mean * Complex.Conjugate(Mean)).Real;

    /// <summary>⟨r̂·r̂⟩, in units of the product squared.</summary>
    /// <remarks>For two curves at a real ρ this is Gwinn (2004), eq. 34, and unquantized it is eq. 17.</remarks>
    public Complex MeanSquare =>
        new Complex(RealVariance - ImaginaryVariance, 2 * RealImaginaryCovariance) + Mean * Mean;

    /// <summary>The signal's magnitude over the noise along it: 0 with no signal, infinite with no noise.</summary>
    /// <remarks>
    /// At a real ρ this is Gwinn (2004), eq. 45, and unquantized it is eq. 19. It is then √2 times the
    /// <see cref="RealStatistics.Snr"/> of N real samples.
    /// </remarks>
    public double Snr { get; }

    /// <summary>The signal's magnitude over the noise across it: 0 with no signal, infinite with no noise.</summary>
    /// <remarks>For two curves at a real ρ this is Gwinn (2004), eq. 47, and unquantized it is eq. 20.</remarks>
    public double PhaseSnr { get; }

    /// <summary>
    /// The standard deviation of the phase in radians, 1/<see cref="PhaseSnr"/>; infinite with no signal.
    /// </summary>
    /// <remarks>It holds while it is well below 1. It is √⟨φ²⟩, where the paper's text omits the root.</remarks>
    public double PhaseError => 1 / PhaseSnr;

    /// <summary><see cref="Snr"/> over that of the unquantized correlator, at least 0; at ρ = 0, its limit.</summary>
    /// <remarks>
    /// At a real ρ this is Gwinn (2004), eq. 46, with the factor √(1 + ρ²)/ρ that eq. 19 requires in place of the
    /// misprinted √(1 − ρ²)/ρ. It can exceed 1 at large ρ.
    /// </remarks>
    public double SnrRatio { get; }

    /// <summary>
    /// <see cref="PhaseSnr"/> over that of the unquantized correlator, at least 0; at ρ = 0 and |ρ| = 1, its limit.
    /// </summary>
    /// <remarks>
    /// <para>
    /// For two curves at a real ρ it is at most 1; a product table or a complex ρ can take it higher. For every
    /// quantized correlator it tends to 0 at ρ = ±1.
    /// </para>
    /// <para>
    /// For two curves and a real ρ with 0 &lt; |ρ| &lt; 1 it is strictly below 1: equality needs both curves to be
    /// straight lines, which no quantizer is.
    /// </para>
    /// </remarks>
    public double PhaseSnrRatio { get; }

    /// <summary>
    /// A summary for people, such as
    /// <c>r = (0.500 ± 0.079) + (0.000 ± 0.061)i, SNR 6.325, for 100 complex samples at ρ = 0.5</c>.
    /// </summary>
    /// <remarks>Each part has its mean and standard deviation. The text is the same in every culture.</remarks>
    public override string ToString()
    {
        string real = WithError.Format(Mean.Real, Math.Sqrt(RealVariance));
        string imaginary = WithError.Format(Mean.Imaginary, Math.Sqrt(ImaginaryVariance));
        char sign = Rho.Imaginary < 0 ? '-' : '+';
        string rho = Rho.Imaginary == 0
            ? FormattableString.Invariant($"{Rho.Real}")
            : FormattableString.Invariant($"{Rho.Real:G6} {sign} {Math.Abs(Rho.Imaginary):G6}i");
        return FormattableString.Invariant(
            $"r = ({real}) + ({imaginary})i, SNR {Snr:G4}, for {Samples} complex samples at ρ = {rho}");
    }
}
