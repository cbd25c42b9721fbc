/**
 * The way from labelled recordings to a model, or to a prior's summary of a person. It may use
 * every package of calibration but the report and the evaluation.
 */
package org.imagobci.calibration.calibrate;
