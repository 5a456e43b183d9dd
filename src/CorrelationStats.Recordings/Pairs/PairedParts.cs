namespace CorrelationStats.Recordings;

/// <summary>
/// Which parts of two complex samples a table of joint counts pairs. Real samples have only the first.
/// </summary>
/// <remarks>x·y* = (Re x·Re y + Im x·Im y) + i·(Im x·Re y − Re x·Im y); see Gwinn (2004), eq. 22.</remarks>
internal enum PairedParts
{
    /// <summary>Re x with Re y, and Im x with Im y. Their products make the real part.</summary>
    Like,

    /// <summary>Im x with Re y. Their product adds to the imaginary part.</summary>
    ImaginaryWithReal,

    /// <summary>Re x with Im y. Their product is taken from the imaginary part.</summary>
    RealWithImaginary,
}
