/* Times IML's integer nullspace by the protocol of timing.py. Arguments: INPUT OUTPUT. */

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <gmp.h>
#include <iml.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int argc, char **argv) {
    long rows, cols, nullity = 0, calls;
    FILE *input = argc == 3 ? fopen(argv[1], "r") : NULL;
    if (!input || fscanf(input, "%ld %ld", &rows, &cols) != 2) return 1;
    mpz_t *a = malloc(rows * cols * sizeof *a), *basis = NULL;
    for (long k = 0; k < rows * cols; k++) {
        mpz_init(a[k]);
        if (!mpz_inp_str(a[k], input, 10)) return 1;
    }

    setvbuf(stdout, NULL, _IOLBF, 0);
    puts("ready");
    while (scanf("%ld", &calls) == 1) {
        double start = now();
        for (long call = 0; call < calls; call++) {
            for (long k = 0; k < cols * nullity; k++) mpz_clear(basis[k]);
            if (nullity) free(basis);
            nullity = kernelMP(rows, cols, a, &basis, 0);
        }
        printf("%.9f\n", now() - start);
    }

    /* IML's vectors are columns. */
    FILE *output = fopen(argv[2], "w");
    if (!output) return 1;
    fprintf(output, "%ld %ld\n", nullity, cols);
    for (long v = 0; v < nullity; v++)
        for (long j = 0; j < cols; j++)
            gmp_fprintf(output, "%Zd%c", basis[j * nullity + v], j + 1 < cols ? ' ' : '\n');
    return fclose(output) != 0;
}
