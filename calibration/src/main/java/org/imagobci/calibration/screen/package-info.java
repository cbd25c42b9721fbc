/**
 * Finding the channels and trials that a calibration must not learn from, without looking at a
 * label. It may use runs, training sets and the core's gate.
 */
package org.imagobci.calibration.screen;
