/**
 * Reads one amplifier and its markers from LSL: chooses the streams, keeps to them through
 * restarts, and puts their samples on the local clock. It may use {@code lsl}, {@code amplifier},
 * {@code source} and {@code recording}.
 */
package org.imagobci.io.live;
