using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>Which channels of one frame hold data. The others hold filler. Immutable.</summary>
/// <remarks>
/// Frames of extended data version 4 have a validity mask of 1 to 64 bits. Channel c holds data if bit ⌊c/d⌋ is set,
/// where d = ⌊channels/length⌋, or 1 if the mask has more bits than there are channels. Channels past the mask are
/// padding, and hold no data. In any other frame every channel holds data.
/// </remarks>
public readonly record struct VdifChannelMask
{
    internal const int MaxLength = 64;

    // Bits past the length, or past the last channel, are clear.
    private readonly ulong _bits;
    private readonly int _channelsPerBit;

    internal VdifChannelMask(int channels, int length, ulong bits)
    {
        int usedBits = Math.Min(length, channels);
        _bits = bits & (ulong.MaxValue >> (MaxLength - usedBits));
        _channelsPerBit = channels / usedBits;
        Channels = channels;
        MaskedChannels = channels - (BitOperations.PopCount(_bits) * _channelsPerBit);
    }

    private VdifChannelMask(int channels) => Channels = channels;

    /// <summary>The channels of the frame, from 1 to 65536.</summary>
    public int Channels { get; }

    /// <summary>How many of them hold no data, from 0 to <see cref="Channels"/>.</summary>
    public int MaskedChannels { get; }

    /// <summary>Whether a channel's samples in this frame are data.</summary>
    /// <param name="channel">From 0 to <see cref="Channels"/> − 1.</param>
    public bool HasData(int channel)
    {
        Require.InRange(channel, 0, Channels - 1);
        if (MaskedChannels == 0)
        {
            return true;
        }

        int bit = channel / _channelsPerBit;
        return bit < MaxLength && ((_bits >> bit) & 1) != 0;
    }

    /// <summary>Such as "2 of 4 channels masked", in any culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{MaskedChannels} of {VdifText.Count(Channels, "channel")} masked");

    /// <summary>The mask of a frame whose channels all hold data.</summary>
    internal static VdifChannelMask None(int channels) => new(channels);
}
