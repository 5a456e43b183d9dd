namespace CorrelationStats.MonteCarlo;

/// <summary>The standard normals u and v from which the kernels make x and y. Each thread has its own.</summary>
/// <remarks>
/// At any one time u and v are independent, whatever the signals: see <see cref="EllipseAxes"/>. The spectra only make
/// them depend on their values at other times. So the same kernels serve white and coloured signals.
/// </remarks>
internal abstract class NormalSource
{
    /// <summary>
    /// Added to a sum of normals, which can cancel exactly. A sample must have a sign, or y = −x would not be quantized
    /// as the mirror image of x. It is lost in rounding otherwise, and its square is not a slow subnormal number.
    /// </summary>
    protected const float TieBreaker = 1e-15f;

    /// <summary>The steps last drawn, laid out as <see cref="StreamLayout"/> says.</summary>
    public abstract AlignedBuffer Block { get; }

    /// <summary>Prepares what all threads share, and returns what makes a source for each.</summary>
    /// <param name="signals">What to draw.</param>
    /// <param name="realSamples">Whether the two parts of a complex sample stand for consecutive real samples.</param>
    /// <param name="products">The real numbers of x in one realization.</param>
    /// <param name="vectorBits">The width of the vectors.</param>
    /// <param name="cancellationToken">Stops the design of a long filter.</param>
    public static Func<NormalSource> Factory(
        SignalPair signals, bool realSamples, long products, int vectorBits, CancellationToken cancellationToken)
    {
        if (signals.IsWhite)
        {
            return () => new WhiteSource(vectorBits);
        }

        if (products <= CovarianceFactor.MostProducts)
        {
            var factor = new CovarianceFactor(signals, realSamples, (int)products);
            return vectorBits switch
            {
                512 => () => new ShortSource<Lanes512>(factor),
                256 => () => new ShortSource<Lanes256>(factor),
                _ => () => new ShortSource<Lanes128>(factor),
            };
        }

        var response = new FilterResponse(FilterDesign.Taps(signals, cancellationToken));
        return vectorBits switch
        {
            512 => () => new FilteredSource<Lanes512>(response, realSamples),
            256 => () => new FilteredSource<Lanes256>(response, realSamples),
            _ => () => new FilteredSource<Lanes128>(response, realSamples),
        };
    }

    /// <summary>Moves to the start of a segment of a realization.</summary>
    public abstract void Seek(long seed, long realization, long segment);

    /// <summary>Fills the first steps of the block with the next normals of the segment.</summary>
    public abstract void Draw(int steps);
}
