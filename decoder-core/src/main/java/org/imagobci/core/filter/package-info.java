/** Causal band-passes and the resampler. It may use the kernels. */
package org.imagobci.core.filter;
