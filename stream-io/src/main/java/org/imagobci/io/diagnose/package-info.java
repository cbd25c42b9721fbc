/**
 * The checks of {@code imago doctor}, from the library to the signal and a model. It may use all of
 * {@code stream-io}, and only the command line uses it.
 */
package org.imagobci.io.diagnose;
