/**
 * The files of models, checkpoints and priors, and how any file is replaced safely. It may use the
 * core and the NumPy format, and no other package of calibration.
 */
package org.imagobci.calibration.model;
