namespace CorrelationStats.Cli;

/// <summary>Hands one row's numbers to the library.</summary>
internal interface IRowCorrection
{
    /// <summary>The result, which is <see cref="RowResult.None"/> if there is a fault.</summary>
    RowResult Correct(Measurement measurement, out RowFault? fault);
}
