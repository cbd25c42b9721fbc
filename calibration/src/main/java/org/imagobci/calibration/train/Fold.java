package org.imagobci.calibration.train;

import java.util.List;

/** One split of a training set into trials to learn from and trials to score. */
public record Fold(TrainingSet training, List<Example> heldOut) {}
