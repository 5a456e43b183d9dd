namespace CorrelationStats.MonteCarlo;

/// <summary>A quantizer whose output is an integer code. A block's sum of products of codes must fit 32 bits.</summary>
internal interface ICoder<T>
    where T : struct, ILanes<T>
{
    T Code(T value);
}
