package org.imagobci.io.npy;

import java.util.List;

/**
 * A NumPy array in row-major order. It holds numbers or texts; the other is empty.
 *
 * @param shape the length of each axis; none for a scalar
 */
public record NpyArray(int[] shape, double[] numbers, List<String> texts) {}
