/**
 * Reads and writes NumPy's .npy arrays, for covariance files and models. It uses no other package
 * of stream-io.
 */
package org.imagobci.io.npy;
