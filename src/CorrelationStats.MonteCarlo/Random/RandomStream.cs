using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Sixteen xoshiro128++ generators (Blackman and Vigna, 2021), one for each lane of a row.</summary>
/// <remarks>
/// At the start of a segment, a lane's state is the Threefry cipher of the counter (lane, segment, purpose) under the
/// key (seed, stream). So any segment of any stream can be drawn without those before it.
/// </remarks>
internal abstract class RandomStream
{
    /// <summary>Floats and doubles use separate random words. The value is part of the Threefry counter.</summary>
    public enum Purpose
    {
        Floats = 0,
        Doubles = 1,
    }

    /// <summary>The rows last drawn, up to <see cref="StreamLayout.BlockSteps"/> steps of them.</summary>
    public AlignedBuffer Block { get; } = new(StreamLayout.BlockLength);

    public static RandomStream Create(int vectorBits) => vectorBits switch
    {
        512 => new RandomStream<Lanes512>(),
        256 => new RandomStream<Lanes256>(),
        _ => new RandomStream<Lanes128>(),
    };

    /// <summary>Moves to the start of a segment.</summary>
    public abstract void Seek(long seed, long stream, long segment, Purpose purpose);

    /// <summary>Fills the first steps of the block with random words.</summary>
    public abstract void DrawWords(int steps);

    /// <summary>Fills the first steps of the block with standard normals.</summary>
    public abstract void DrawNormals(int steps);
}

/// <inheritdoc/>
internal sealed class RandomStream<T> : RandomStream
    where T : struct, ILanes<T>
{
    private const int Lanes = StreamLayout.Lanes;
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private readonly AlignedBuffer _state = new(4 * Lanes);
    private readonly BoxMuller<T, T> _boxMuller = new();

    public override void Seek(long seed, long stream, long segment, Purpose purpose)
    {
        // The four rows of the state are filled with the four words of the counter, and encrypted in place.
        ReadOnlySpan<int> laneNumbers = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
        Span<int> counters = _state.Integers;
        laneNumbers.CopyTo(counters);
        counters.Slice(Lanes, Lanes).Fill((int)segment);
        counters.Slice(2 * Lanes, Lanes).Fill((int)(segment >> 32));
        counters.Slice(3 * Lanes, Lanes).Fill((int)purpose);
        Threefry<T>.Encrypt(seed, stream, _state);
    }

    public override void DrawWords(int steps) => Draw<Words>(Rows(steps));

    /// <remarks>
    /// Each operation of the generator waits for the one before. The Box-Muller transform runs in the same loop, so
    /// that the processor has other work meanwhile.
    /// </remarks>
    public override void DrawNormals(int steps)
    {
        if (SoftwareFma.IsNeeded)
        {
            DrawWords(steps);
            WidenedBoxMuller.Transform(Rows(steps));
        }
        else
        {
            Draw<Normals>(Rows(steps));
        }
    }

    /// <summary>One step of xoshiro128++, whose state is s0 to s3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Next(ref T s0, ref T s1, ref T s2, ref T s3)
    {
        T word = T.AddIntegers(T.RotateLeft(T.AddIntegers(s0, s3), 7), s0);

        // The published update, with each new word written in terms of the old ones, so that few operations wait.
        // Where Xor takes two instructions, the two calls share the first.
        T old0 = s0;
        T old1 = s1;
        T old2 = s2;
        T oddWords = s3 ^ s1;
        s0 = old0 ^ oddWords;
        s1 = T.Xor(old0, old2, old1);
        s2 = T.Xor(old0, old2, old1 << 9);
        s3 = T.RotateLeft(oddWords, 11);
        return word;
    }

    private Span<float> Rows(int steps) => Block.Floats[..(steps * StreamLayout.StepLength)];

    [MethodImpl(Kernel)]
    private void Draw<TOutput>(Span<float> rows)
        where TOutput : struct
    {
        // A local copy keeps the coefficients in registers.
        BoxMuller<T, T> boxMuller = _boxMuller;
        ref float state = ref _state.First;
        ref float first = ref MemoryMarshal.GetReference(rows);
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            T s0 = T.Load(ref state, lane);
            T s1 = T.Load(ref state, lane + Lanes);
            T s2 = T.Load(ref state, lane + 2 * Lanes);
            T s3 = T.Load(ref state, lane + 3 * Lanes);
            for (int i = lane; i < rows.Length; i += 2 * Lanes)
            {
                T a = Next(ref s0, ref s1, ref s2, ref s3);
                T b = Next(ref s0, ref s1, ref s2, ref s3);
                if (typeof(TOutput) == typeof(Normals))
                {
                    boxMuller.Transform(a, b, out a, out b);
                }

                T.Store(a, ref first, i);
                T.Store(b, ref first, i + Lanes);
            }

            T.Store(s0, ref state, lane);
            T.Store(s1, ref state, lane + Lanes);
            T.Store(s2, ref state, lane + 2 * Lanes);
            T.Store(s3, ref state, lane + 3 * Lanes);
        }
    }

    // Type arguments, so that the JIT compiles the generator's loop once for each kind of output.
    private struct Words;

    private struct Normals;
}
