/**
 * The calibration report, as one HTML page. It may use a finished calibration, its patterns and its
 * recordings.
 */
package org.imagobci.calibration.report;
