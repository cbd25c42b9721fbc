package org.imagobci.calibration.train;

import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * One labelled trial, as the windows that lie inside it in time order. Folds never split it.
 *
 * @param run which recording it is from
 * @param windows each holds one covariance a view
 */
public record Example(int label, int run, List<DMatrixRMaj[]> windows) {}
