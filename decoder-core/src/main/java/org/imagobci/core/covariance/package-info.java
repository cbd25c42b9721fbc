/**
 * The sliding covariances that make up a window, and the layout that says which. It may use the
 * filters and the kernels.
 */
package org.imagobci.core.covariance;
