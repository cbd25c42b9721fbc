/**
 * Reads recordings from files: one reader a format, listed in {@link
 * org.imagobci.io.format.Recordings}. It may use {@code amplifier}, {@code recording} and {@code
 * npy}, and never liblsl.
 */
package org.imagobci.io.format;
