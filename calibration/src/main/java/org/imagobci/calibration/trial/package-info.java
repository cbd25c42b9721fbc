/**
 * Turns markers into trials and cuts their windows, from files or live. It may use decoder-core and
 * stream-io, and no other package of calibration.
 */
package org.imagobci.calibration.trial;
