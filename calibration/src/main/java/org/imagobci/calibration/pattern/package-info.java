/**
 * Where on the head and when the classes differ, and whether that looks like motor imagery. It may
 * use runs, training sets, scores and the core.
 */
package org.imagobci.calibration.pattern;
