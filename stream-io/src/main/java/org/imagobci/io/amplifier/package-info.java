/**
 * What an amplifier's channels, units and markers mean, whether they come from a stream or a file.
 * It may use {@code recording} and decoder-core.
 */
package org.imagobci.io.amplifier;
