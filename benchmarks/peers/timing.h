/* The timing of the C and C++ peers. Their last two arguments are BATCHES and SECONDS. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* Nanoseconds a call in the best batch. The first batch warms up, and finds how many calls fill the time. */
static double best_nanoseconds(void (*work)(void), int argc, char **argv) {
    int batches = argc > 2 ? atoi(argv[argc - 2]) : 0;
    double seconds = argc > 2 ? atof(argv[argc - 1]) : 0, best = 1e9;
    if (batches < 1 || seconds <= 0) {
        fprintf(stderr, "%s: the last two arguments must be BATCHES and SECONDS, such as 15 0.1\n", argv[0]);
        exit(2);
    }
    long calls = 0;
    for (double start = now(); calls == 0 || now() - start < seconds; calls++) work();
    for (int batch = 0; batch < batches; batch++) {
        double start = now();
        for (long call = 0; call < calls; call++) work();
        best = fmin(best, (now() - start) / calls);
    }
    return best * 1e9;
}
