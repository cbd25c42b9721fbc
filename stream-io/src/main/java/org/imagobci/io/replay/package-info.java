/**
 * Plays recorded or simulated signal as LSL streams, at a chosen speed. It uses {@code lsl}, {@code
 * amplifier} and {@code recording}.
 */
package org.imagobci.io.replay;
