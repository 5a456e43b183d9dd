namespace CorrelationStats.Cli;

/// <summary>Hands one row's numbers to the library.</summary>
internal interface IRowCorrection
{
    /// <summary>Why there are no errors for <see cref="PowerSource.SameSamples"/>; null if there are.</summary>
    string? WhyNoSameSamples { get; }

    /// <summary>The two σ of the last row, in the units of the correlator's thresholds; NaN for a one-bit input.</summary>
    (double X, double Y) Sigmas { get; }

    /// <summary>The result, which is <see cref="RowResult.None"/> if there is a fault.</summary>
    /// <remarks>The source of the powers changes the errors, and never ρ.</remarks>
    RowResult Correct(Measurement measurement, PowerSource source, out RowFault? fault);
}
