/* Both autos and the cross of two two-bit streams at 1024 channels, with FFTW in single precision. One thread.
   gcc -O3 -march=native -ffast-math spectrum.c -lfftw3f -lm       (needs libfftw3-dev)

   lags  (spectrum_lags_c) counts every pair of samples less than 1024 apart, as the quantization correction needs.
   fx    only averages unpadded transforms, as most spectrometers do: half the work, and the lags wrap round. */
#include <complex.h>
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "timing.h"

enum { CHANNELS = 1024, SIZE = 2 * CHANNELS, BINS = CHANNELS + 1, BYTES = 1 << 22 };

static float levels[256][4], *samples;
static unsigned char packed[2][BYTES];
static fftwf_complex *spectra[2][2], sums[4][BINS];
static float half_turn[BINS];
static fftwf_plan plan;

static void transform(int input, int offset, int bytes, fftwf_complex *spectrum)
{
    for (int i = 0; i < bytes; i++)
        memcpy(samples + 4 * i, levels[packed[input][offset + i]], sizeof levels[0]);
    fftwf_execute_dft_r2c(plan, samples, spectrum);
}

static void fx(void)
{
    fftwf_complex *restrict x = spectra[0][0], *restrict y = spectra[0][1];
    for (int offset = 0; offset < BYTES; offset += SIZE / 4) {
        transform(0, offset, SIZE / 4, x);
        transform(1, offset, SIZE / 4, y);
        for (int k = 0; k < BINS; k++) {
            sums[0][k] += x[k] * conjf(x[k]);
            sums[1][k] += y[k] * conjf(y[k]);
            sums[2][k] += x[k] * conjf(y[k]);
        }
    }
}

/* A padded block plus the next one, turned by half the transform, is the transform of the two together. */
static void lags(void)
{
    memset(samples, 0, SIZE * sizeof *samples);
    for (int offset = 0, block = 0; offset < BYTES; offset += CHANNELS / 4, block ^= 1) {
        fftwf_complex *restrict x = spectra[block ^ 1][0], *restrict y = spectra[block ^ 1][1];
        fftwf_complex *restrict next_x = spectra[block][0], *restrict next_y = spectra[block][1];
        transform(0, offset, CHANNELS / 4, next_x);
        transform(1, offset, CHANNELS / 4, next_y);
        for (int k = 0; k < BINS; k++) {
            fftwf_complex long_x = x[k] + half_turn[k] * next_x[k], long_y = y[k] + half_turn[k] * next_y[k];
            sums[0][k] += long_x * conjf(x[k]);
            sums[1][k] += long_y * conjf(y[k]);
            sums[2][k] += long_x * conjf(y[k]);
            sums[3][k] += long_y * conjf(x[k]);
        }
    }
}

int main(int argc, char **argv)
{
    const float weights[] = {-3.3359f, -1, 1, 3.3359f};
    for (int byte = 0; byte < 256; byte++)
        for (int i = 0; i < 4; i++)
            levels[byte][i] = weights[byte >> 2 * i & 3];
    for (int i = 0; i < BYTES; i++)
        packed[0][i] = rand(), packed[1][i] = rand();
    for (int k = 0; k < BINS; k++)
        half_turn[k] = k % 2 ? -1 : 1;
    samples = fftwf_alloc_real(SIZE);
    for (int i = 0; i < 4; i++)
        spectra[i / 2][i % 2] = memset(fftwf_alloc_complex(BINS), 0, BINS * sizeof(fftwf_complex));
    plan = fftwf_plan_dft_r2c_1d(SIZE, samples, spectra[0][0], FFTW_PATIENT | FFTW_PRESERVE_INPUT);
    double best = best_nanoseconds(argc > 1 && strcmp(argv[1], "fx") == 0 ? fx : lags, argc, argv);
    float total = 0;
    for (int s = 0; s < 4; s++)
        total += cabsf(sums[s][99]);
    printf("%.4f ns a pair (%g)\n", best / (4.0 * BYTES), total);
}
