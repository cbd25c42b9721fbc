/**
 * Follows the day's mean covariance and carries it back to the calibration's. It uses {@code
 * covariance}, {@code geometry} and {@code kernel}, and never what a cue asked for.
 */
package org.imagobci.core.recenter;
