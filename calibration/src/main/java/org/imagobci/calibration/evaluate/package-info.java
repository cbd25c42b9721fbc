/**
 * Scores a model on recordings or covariances, and writes its decisions as the protocol does. It
 * uses {@code trial}, {@code score} and the decoder.
 */
package org.imagobci.calibration.evaluate;
