/**
 * Sends a station's results to its clients, to LSL and to OSC, and holds them after a stop. It may
 * use {@code protocol}.
 */
package org.imagobci.server.output;
