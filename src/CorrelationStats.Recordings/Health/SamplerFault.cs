namespace CorrelationStats.Recordings;

/// <summary>What can be wrong with a sampler.</summary>
/// <remarks>
/// A fault is named only if it is both beyond chance and large enough to matter, so that a thousand healthy channels
/// raise none. All but <see cref="Dead"/> need at least 100 values.
/// </remarks>
public enum SamplerFault
{
    /// <summary>The stream stays in one state for at least 32 values, or has no samples.</summary>
    Dead,

    /// <summary>The input is so strong that more than 1% of the efficiency is lost.</summary>
    /// <remarks>Its σ is five standard errors above the best one, or only the two outermost states occur.</remarks>
    InputLevelTooHigh,

    /// <summary>The input is so weak that more than 1% of the efficiency is lost.</summary>
    /// <remarks>Its σ is five standard errors below the best one, or only two central states occur.</remarks>
    InputLevelTooLow,

    /// <summary>The input's mean is more than 0.1σ, and five standard errors, from zero.</summary>
    DcOffset,

    /// <summary>States that should hold more than 1% of the samples never occur.</summary>
    /// <remarks>
    /// Each of them expects at least 20 samples, and Pearson's test gives p below 1e-8. It is also named when only two
    /// neighbouring states of one sign occur.
    /// </remarks>
    MissingStates,

    /// <summary>More than 2% of the samples are not where a Gaussian input would put them.</summary>
    /// <remarks>Pearson's test must also give p below 1e-8.</remarks>
    NotGaussian,

    /// <summary>The histogram is U-shaped, as when two's complement is read as offset binary, or the reverse.</summary>
    /// <remarks>
    /// Both outer quarters of the levels hold over 1.5 times as many samples a level as the middle half, and stand five
    /// standard errors above a flat histogram. With 4 or 8 bits the two end levels, which clipping fills, are left out,
    /// and this fault silences the others. Two bits cannot tell it from a strong input, so both faults are named.
    /// </remarks>
    UShaped,

    /// <summary>
    /// The mean is half a step from zero, as from a sampler of the other <see cref="LevelConvention"/>.
    /// </summary>
    /// <remarks>It takes the place of a <see cref="DcOffset"/> that the other convention would remove.</remarks>
    HalfStepOffset,
}
