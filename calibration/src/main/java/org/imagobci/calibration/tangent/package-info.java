/**
 * The trainers of {@code tangent} and {@code auto}. It may use the shared training steps, the
 * papers' trainers and the prior.
 */
package org.imagobci.calibration.tangent;
