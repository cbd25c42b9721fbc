/**
 * Learning the projections that shrink a covariance: DPLM, BRLP and CSP. It may use the geometry
 * and the kernels.
 */
package org.imagobci.core.project;
