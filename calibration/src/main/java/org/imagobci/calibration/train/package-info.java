/**
 * What all trainers share: training sets, folds, linear models and the scaling of scores. It may
 * use the core, and no other package of calibration.
 */
package org.imagobci.calibration.train;
