namespace CorrelationStats;

/// <summary>The form in which the floats of <typeparamref name="T"/> go through a chain of multiply-adds.</summary>
/// <remarks>
/// With a fused multiply-add instruction that is <typeparamref name="T"/> itself. Without one,
/// <see cref="WidenedFloats"/> is quicker.
/// </remarks>
internal interface IFusedLanes<TSelf, T>
    where TSelf : struct, IFusedLanes<TSelf, T>
{
    /// <summary>The same float in every lane.</summary>
    static abstract TSelf Float(float value);

    /// <summary>Starts a chain.</summary>
    static abstract TSelf From(T floats);

    /// <summary>Ends a chain.</summary>
    static abstract T ToLanes(TSelf a);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract TSelf Fma(TSelf a, TSelf b, TSelf c);

    /// <summary>c − a·b, rounded once. Left to itself, the JIT spends an instruction on the sign.</summary>
    static abstract TSelf NegatedFma(TSelf a, TSelf b, TSelf c);

    /// <summary>a·b + c for a power of two b. The product is exact, so it need not be fused.</summary>
    static abstract T ScaleAndAdd(T a, T powerOfTwo, T c);
}
