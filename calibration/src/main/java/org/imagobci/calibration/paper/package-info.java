/**
 * Training the papers' decoders, and their search for a band and a window. It may use training
 * sets, trials and the core.
 */
package org.imagobci.calibration.paper;
