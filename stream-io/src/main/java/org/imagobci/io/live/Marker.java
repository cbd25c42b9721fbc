package org.imagobci.io.live;

/**
 * A marker as it came.
 *
 * @param stamp the sender's stamp, corrected for its machine's clock
 * @param arrival when it came, on the local clock
 */
record Marker(double stamp, double arrival, String text) {}
