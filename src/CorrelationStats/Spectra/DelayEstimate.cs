using System.Numerics;

namespace CorrelationStats;

/// <summary>The delay between two signals, from the slope of the phase of their cross-spectrum.</summary>
/// <remarks>
/// The offset of the phase is free, so this is the group delay. Its error holds for delays out to half the reach of the
/// spectrometer's window, if the phase is a straight line. If not, the result is a mean slope that depends on the
/// channels. Immutable.
/// </remarks>
public sealed class DelayEstimate
{
    internal DelayEstimate(double value, double error, Complex rho) => (Value, Error, Rho) = (value, error, rho);

    /// <summary>The delay in samples: positive if x arrives after y.</summary>
    public double Value { get; }

    /// <summary>The standard error of <see cref="Value"/>, in samples.</summary>
    public double Error { get; }

    /// <summary>
    /// The corrected correlation at that delay: the mean of the cross-spectrum once the delay is taken out.
    /// </summary>
    /// <remarks>
    /// Its phase is the offset. For real samples the mean is over the positive frequencies, so that its real part is
    /// the cross-correlation itself, and its magnitude that of the envelope.
    /// </remarks>
    public Complex Rho { get; }

    /// <summary>The delay to the digits that its error supports, such as "delay 3.0012 ± 0.0041 samples".</summary>
    public override string ToString() => $"delay {WithError.Format(Value, Error)} samples";
}
