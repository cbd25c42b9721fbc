/**
 * Learning from labelled trials during use, under a guard that undoes bad lessons. It may use the
 * classifiers and the kernels.
 */
package org.imagobci.core.adapt;
