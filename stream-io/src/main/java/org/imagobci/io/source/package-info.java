/**
 * What a station needs of live EEG, whether it comes from LSL or from a simulation. It may use only
 * {@code recording}.
 */
package org.imagobci.io.source;
