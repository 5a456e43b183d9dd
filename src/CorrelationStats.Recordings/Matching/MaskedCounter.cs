using System.Buffers;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>The state counts of a thread's channels, without the samples that validity masks leave out.</summary>
/// <remarks>
/// A frame with masked channels is counted from a copy in which they hold code 0, and as many zeros are taken off at
/// the end. So the fast counter of whole payloads serves for every frame.
/// </remarks>
internal sealed class MaskedCounter(VdifHeader layout)
{
    private readonly ChannelCounter _counter = new(layout.BitsPerSample, layout.Channels, layout.IsComplex);
    private readonly int _codesPerSample = layout.IsComplex ? 2 : 1;

    // For each channel, the masked frames before _mask came. Null until a frame is masked.
    private long[]? _earlierMaskedFrames;

    // The latest mask that left something out, and the frames that have had it since it came.
    private VdifChannelMask _mask = VdifChannelMask.None(layout.Channels);
    private long _framesWithMask;

    // The bits of a payload that _mask keeps. They repeat with each time step, or each word if that is longer.
    private ulong[] _keptBits = [];

    /// <summary>Counts a frame.</summary>
    /// <param name="payload">Its samples.</param>
    /// <param name="mask">Its mask.</param>
    public void Add(ReadOnlySpan<byte> payload, VdifChannelMask mask)
    {
        if (mask.MaskedChannels == 0)
        {
            _counter.Add(payload);
        }
        else
        {
            AddMasked(MemoryMarshal.Cast<byte, ulong>(payload), mask);
        }
    }

    /// <summary>The counts so far by stored code, real and imaginary parts together.</summary>
    public long[] Counts(int channel)
    {
        long[] counts = _counter.Counts(channel);
        counts[0] -= MaskedSamples(channel) * _codesPerSample;
        return counts;
    }

    public long MaskedSamples(int channel) => MaskedFrames(channel) * layout.SamplesPerFrame;

    private long MaskedFrames(int channel) =>
        (_earlierMaskedFrames?[channel] ?? 0) + (_mask.HasData(channel) ? 0 : _framesWithMask);

    private void AddMasked(ReadOnlySpan<ulong> words, VdifChannelMask mask)
    {
        if (mask != _mask)
        {
            ChangeMask(mask);
        }

        _framesWithMask++;
        ulong[] kept = _keptBits;
        ulong[] copy = ArrayPool<ulong>.Shared.Rent(words.Length);
        for (int i = 0; i < words.Length; i++)
        {
            // The period is a power of two.
            copy[i] = words[i] & kept[i & (kept.Length - 1)];
        }

        _counter.Add(MemoryMarshal.AsBytes(copy.AsSpan(0, words.Length)));
        ArrayPool<ulong>.Shared.Return(copy);
    }

    private void ChangeMask(VdifChannelMask mask)
    {
        if (_earlierMaskedFrames is null)
        {
            _earlierMaskedFrames = new long[layout.Channels];
            _keptBits = new ulong[Math.Max(layout.BitsPerTimeStep / 64, 1)];
        }

        for (int channel = 0; channel < layout.Channels; channel++)
        {
            _earlierMaskedFrames[channel] = MaskedFrames(channel);
        }

        _mask = mask;
        _framesWithMask = 0;
        Array.Clear(_keptBits);
        int sampleBits = layout.BitsPerSample * _codesPerSample;
        ulong wholeSample = (1UL << sampleBits) - 1;
        for (int bit = 0; bit < 64 * _keptBits.Length; bit += sampleBits)
        {
            if (mask.HasData(bit / sampleBits % layout.Channels))
            {
                _keptBits[bit / 64] |= wholeSample << (bit % 64);
            }
        }
    }
}
