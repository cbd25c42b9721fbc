/**
 * The way from a source's frames to windows that can be trusted, which leaves out bad electrodes
 * and fills them in. It may use the filters, the covariances, the gate, the geometry and a model's
 * baselines.
 */
package org.imagobci.core.frontend;
