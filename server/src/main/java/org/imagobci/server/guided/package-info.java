/**
 * The guided calibration: its cues, and the training that follows them. It may use {@code session},
 * {@code output} and {@code protocol}.
 */
package org.imagobci.server.guided;
