/**
 * Learns what keeps a model safe in use: baselines, the potato's limit, the readout of effort and
 * the thresholds. It uses {@code trial} and the decoder, and no trainer.
 */
package org.imagobci.calibration.safeguard;
