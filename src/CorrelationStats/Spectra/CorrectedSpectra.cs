using System.Collections.Immutable;
using System.Numerics;

namespace CorrelationStats;

/// <summary>The spectra of two signals as they were before quantization, with an error on every channel.</summary>
/// <remarks>
/// <para>
/// Each spectrum is S(f) = Σ w(τ)·ρ(τ)·exp(−2πifτ), so that white noise has a power of 1, and the mean of the
/// cross-spectrum over the band is ρ. For one signal alone, the lists of y and of the cross-spectrum are empty.
/// </para>
/// <para>
/// The errors of different channels are not independent: the window ties neighbours together, and quantization ties
/// distant channels slightly. Do not add them in quadrature. The mean over the band is the zero lag, whose noise
/// <see cref="Correlator.Statistics(SignalPair, long)"/> gives.
/// </para>
/// <para>Immutable and safe to share between threads.</para>
/// </remarks>
public abstract class CorrectedSpectra
{
    private protected CorrectedSpectra(
        ChannelLayout layout, long samples, ChannelValues values, ChannelValues errors, ChannelValues uncorrected)
    {
        Samples = samples;
        Frequencies = [.. layout.Frequencies];
        (X, Y, Cross) = ([.. values.X], [.. values.Y], [.. values.Cross]);
        (XError, YError, CrossError) = ([.. errors.X], [.. errors.Y], [.. errors.Cross]);
        (UncorrectedX, UncorrectedY) = ([.. uncorrected.X], [.. uncorrected.Y]);
        UncorrectedCross = [.. uncorrected.Cross];
    }

    /// <summary>N, the number of samples of each signal.</summary>
    public long Samples { get; }

    /// <summary>The frequency of each value, in cycles a sample.</summary>
    /// <remarks>
    /// L channels of real samples have the L + 1 frequencies k/2L, from 0 to ½. Those of complex samples have the L
    /// frequencies (k − L/2)/L, from −½.
    /// </remarks>
    public ImmutableArray<double> Frequencies { get; }

    /// <summary>The power spectrum of x.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>The standard error of each value of <see cref="X"/>.</summary>
    public ImmutableArray<double> XError { get; }

    /// <summary>The power spectrum of y.</summary>
    public ImmutableArray<double> Y { get; }

    /// <summary>The standard error of each value of <see cref="Y"/>.</summary>
    public ImmutableArray<double> YError { get; }

    /// <summary>The cross-spectrum ⟨X·Y*⟩. If x arrives D samples after y, its phase is −2πfD.</summary>
    public ImmutableArray<Complex> Cross { get; }

    /// <summary>
    /// The standard errors of the real and of the imaginary part of each value of <see cref="Cross"/>.
    /// </summary>
    public ImmutableArray<Complex> CrossError { get; }

    /// <summary>The power spectrum of the quantized x, over its power.</summary>
    public ImmutableArray<double> UncorrectedX { get; }

    /// <summary>The power spectrum of the quantized y, over its power.</summary>
    public ImmutableArray<double> UncorrectedY { get; }

    /// <summary>The cross-spectrum of the quantized signals, over the geometric mean of their powers.</summary>
    public ImmutableArray<Complex> UncorrectedCross { get; }
}
