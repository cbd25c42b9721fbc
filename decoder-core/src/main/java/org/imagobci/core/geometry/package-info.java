/**
 * Distances, means and tangent spaces of positive definite matrices, for fitting. It uses {@code
 * kernel}, and may allocate.
 */
package org.imagobci.core.geometry;
