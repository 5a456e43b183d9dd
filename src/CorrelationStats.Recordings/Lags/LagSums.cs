using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>Σ a(t + τ)·b*(t) over consecutive samples, for a and b each of the signals. Missing ones are 0.</summary>
/// <remarks>
/// <para>
/// The product of two unpadded transforms gives a block's cyclic lags. They are wrong only at its ends: they pair the
/// head with the block's own tail, and should pair it with the previous block's. So, with ⋆ for correlation,
/// lags = Σ over blocks of [block ⋆ block, cyclic] + [head ⋆ (previous tail − tail)].
/// The ends are short, so this transforms 1.5 points for a sample, where padding every block would take 2.
/// </para>
/// <para>
/// Two blocks of one real signal share a transform, as a₁ + i·a₂. The real part of (a₁ + i·a₂) ⋆ (b₁ + i·b₂) is
/// a₁ ⋆ b₁ + a₂ ⋆ b₂, so they never have to be parted. Nor does a strong signal's rounding reach a weak one.
/// </para>
/// </remarks>
internal sealed class LagSums
{
    // A float sum of this many equal terms is still good to 2e-7, and carrying takes a few per cent of the time.
    private const int BlocksPerCarry = 16;

    private static readonly ConcurrentDictionary<int, FloatTransform> s_transforms = new();

    private readonly LagShape _shape;
    private readonly int _width;
    private readonly FloatTransform _blockTransform, _endTransform;
    private readonly SignalBlock[] _blocks;

    // Of x with x, x with y, and y with y: the index is a + b.
    private readonly ProductSpectrum[] _cyclic;

    // Of a's head with b's tail: the index is 2a + b.
    private readonly ProductSpectrum[] _ends;
    private int _filled;
    private int _recentBlocks;

    /// <param name="shape">Which lags are wanted.</param>
    /// <param name="width">The bits in a vector. No result depends on it.</param>
    public LagSums(LagShape shape, int width)
    {
        (_shape, _width) = (shape, width);
        _blockTransform = s_transforms.GetOrAdd(shape.BlockLength, FloatTransform.OfOneSeries);
        _endTransform = s_transforms.GetOrAdd(2 * shape.EndLength, FloatTransform.OfOneSeries);
        _blocks = [.. Enumerable.Range(0, shape.Signals).Select(_ => new SignalBlock(shape))];
        _cyclic = shape.IsPair ? [Cyclic(true), Cyclic(false), Cyclic(true)] : [Cyclic(true)];
        _ends = [.. Enumerable.Range(0, shape.Products).Select(_ => new ProductSpectrum(_endTransform, false))];

        ProductSpectrum Cyclic(bool isPower) => new(_blockTransform, isPower);
    }

    private int SamplesPerBlock => _shape.IsComplex ? _blockTransform.Length : 2 * _blockTransform.Length;

    public static long BytesNeeded(LagShape shape) =>
        shape.Signals * SignalBlock.BytesNeeded(shape)
        + (long)shape.Products * ProductSpectrum.BytesPerValue * (shape.BlockLength + 4 * shape.EndLength);

    /// <summary>Appends samples of each signal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<TSamples>(int samples, TSamples x, TSamples y)
        where TSamples : ISamples, allows ref struct
    {
        int length = _blockTransform.Length;
        for (int done = 0, count; done < samples; done += count)
        {
            count = Math.Min(samples - done, length - (_filled & (length - 1)));
            Fill(_blocks[0].Body, x, done, count);
            if (_shape.IsPair)
            {
                Fill(_blocks[1].Body, y, done, count);
            }

            _filled += count;
            if (_filled == SamplesPerBlock)
            {
                FinishBlock();
            }
        }
    }

    /// <summary>The sums so far, for τ from 0 to K − 1, at the index 2a + b. More samples may follow.</summary>
    public Complex[][] Totals()
    {
        // The unfinished block is summed as if zeros followed it, and then taken back.
        Carry();
        (float[] Real, float[] Imaginary)[] saved =
            [.. _blocks.Select(block => (block.Body.Real.ToArray(), block.Body.Imaginary.ToArray()))];
        Array.ForEach(_blocks, block => ClearUnfilled(block.Body));
        SumBlock(keepsTail: false);
        Complex[][] totals = [.. Enumerable.Range(0, _shape.Products).Select(index => Total(index / 2, index % 2))];
        foreach (ProductSpectrum spectrum in _cyclic.Concat(_ends))
        {
            spectrum.DropRecent();
        }

        for (int signal = 0; signal < _blocks.Length; signal++)
        {
            saved[signal].Real.CopyTo(_blocks[signal].Body.Real);
            saved[signal].Imaginary.CopyTo(_blocks[signal].Body.Imaginary);
        }

        return totals;
    }

    private Complex[] Total(int a, int b)
    {
        Complex[] cyclic = _cyclic[a + b].CyclicLags(), ends = _ends[2 * a + b].CyclicLags();
        var sums = new Complex[_shape.Reach];
        for (int lag = 0; lag < sums.Length; lag++)
        {
            // y with x is x with y, backwards. A tail lies one end's length before the place where it was transformed.
            Complex sum = a > b ? Complex.Conjugate(cyclic[Transform.Index(-lag, cyclic.Length)]) : cyclic[lag];
            sum += lag > 0 ? ends[lag + _shape.EndLength] : 0;
            bool isReal = !_shape.IsComplex || (a == b && lag == 0);
            sums[lag] = isReal ? sum.Real : sum;
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill<TSamples>(ComplexBuffer body, TSamples samples, int first, int count)
        where TSamples : ISamples, allows ref struct
    {
        int length = _blockTransform.Length, half = _filled < length ? 0 : 1;
        for (int part = 0; part < _shape.Parts; part++)
        {
            Span<float> destination = body.Part(half + part).Slice(_filled - half * length, count);
            if (samples.IsMissing)
            {
                destination.Clear();
            }
            else
            {
                samples.Read(first, part, destination);
            }
        }
    }

    private void ClearUnfilled(ComplexBuffer body)
    {
        int length = _blockTransform.Length;
        body.Real[Math.Min(_filled, length)..].Clear();
        body.Imaginary[(_shape.IsComplex ? _filled : Math.Max(_filled - length, 0))..].Clear();
    }

    private void FinishBlock()
    {
        SumBlock(keepsTail: true);
        _filled = 0;
        if (++_recentBlocks == BlocksPerCarry)
        {
            Carry();
        }
    }

    private void Carry()
    {
        Array.ForEach(_cyclic, spectrum => spectrum.Carry());
        Array.ForEach(_ends, spectrum => spectrum.Carry());
        _recentBlocks = 0;
    }

    private void SumBlock(bool keepsTail)
    {
        switch (_width)
        {
            case 512:
                SumBlock<Lanes512>(keepsTail);
                break;
            case 256:
                SumBlock<Lanes256>(keepsTail);
                break;
            default:
                SumBlock<Lanes128>(keepsTail);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumBlock<T>(bool keepsTail)
        where T : struct, ILanes<T>
    {
        for (int a = 0; a < _blocks.Length; a++)
        {
            SignalBlock block = _blocks[a];
            block.CutEnds<T>();
            if (keepsTail)
            {
                block.KeepTail();
            }

            _endTransform.Forward<T>(block.Head.Real, block.Head.Imaginary);
            _endTransform.Forward<T>(block.TailChange.Real, block.TailChange.Imaginary);
            _blockTransform.Forward<T>(block.Body.Real, block.Body.Imaginary);
            _cyclic[2 * a].AddPower<T>(block.Body);
        }

        if (_shape.IsPair)
        {
            _cyclic[1].AddProduct<T>(_blocks[0].Body, _blocks[1].Body);
        }

        for (int index = 0; index < _ends.Length; index++)
        {
            _ends[index].AddProduct<T>(_blocks[index / 2].Head, _blocks[index % 2].TailChange);
        }
    }
}
