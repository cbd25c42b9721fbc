/**
 * Simulated people, and amplifiers of several makes that send their EEG. It may use the amplifier
 * profiles, the recording types and the replay's LSL broadcast.
 */
package org.imagobci.io.simulate;
