using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>What consecutive realizations of one correlation leave behind: their moments and, if kept, themselves.</summary>
internal sealed record Gathered(SampleMoments Moments, Complex[] Kept);
