namespace CorrelationStats.Cli;

/// <summary>Hands one row's numbers to the library.</summary>
internal interface IRowCorrection
{
    /// <summary>The result, which is <see cref="Corrected.None"/> if there is a fault.</summary>
    Corrected Correct(Measurement measurement, out Fault? fault);
}
