/**
 * Makes a simulated person obey a station's cues. It may use the simulator and the protocol, as any
 * client could, but nothing inside a station.
 */
package org.imagobci.server.simulation;
