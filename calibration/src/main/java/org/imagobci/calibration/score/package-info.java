/**
 * Counts of answers, and the scores and tests that follow from them. It uses nothing else of Imago.
 */
package org.imagobci.calibration.score;
