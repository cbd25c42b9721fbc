/**
 * What other people's imagery says of a new person's: the prior, its readouts for any cap, and the
 * starter. It may use the model files, the cue codes and the labels of electrodes.
 */
package org.imagobci.calibration.prior;
