// What the footprints of all space schemes share. The counts are of numbers, and are measured.

export const NUMBER_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** For each unknown: the initial data, the source, the products of the operators and the values of the result. */
export const GRID_NUMBERS = 7;

/** For each unknown and real matrix: the modes of a direct solve on a rectangle, and their reciprocal eigenvalues. */
export const MODE_NUMBERS = 3;

/** For each unknown, where the solves are iterations: the Krylov vectors, and what each real matrix adds to them. */
export const ITERATION_NUMBERS = { shared: 15, matrix: 11 };

/** For each entry of the full matrix of a line: its eigenvectors, their inverse, and the work of finding them. */
export const BASIS_NUMBERS = 7;
