using System.Numerics;

namespace CorrelationStats;

/// <summary>The delay between two signals, from the slope of the phase of their cross-spectrum.</summary>
/// <remarks>
/// The offset of the phase is free, so this is the group delay. Its error holds for delays out to half the reach of the
/// spectrometer's window. Immutable.
/// </remarks>
public sealed class DelayEstimate
{
    internal DelayEstimate(double value, double error, Complex rho) => (Value, Error, Rho) = (value, error, rho);

    /// <summary>The delay in samples: positive if x arrives after y.</summary>
    public double Value { get; }

    /// <summary>The standard error of <see cref="Value"/>, in samples.</summary>
    public double Error { get; }

    /// <summary>The corrected cross-correlation at that delay. It is real for real samples.</summary>
    public Complex Rho { get; }

    /// <summary>The delay to the digits that its error supports, such as "delay 3.0012 ± 0.0041 samples".</summary>
    public override string ToString() => $"delay {WithError.Format(Value, Error)} samples";
}
