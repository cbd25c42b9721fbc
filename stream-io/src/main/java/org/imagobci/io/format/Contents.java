package org.imagobci.io.format;

import java.util.List;

/**
 * What a reader found in a file, before the user's corrections.
 *
 * @param rows the scaled values, one row a channel
 */
record Contents(
    String format,
    double rateHz,
    List<StoredChannel> channels,
    float[][] rows,
    Findings findings) {}
