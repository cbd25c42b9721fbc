/**
 * Checks that know no model: of each channel's raw values, and of a window against the recent ones.
 * It may use the kernels, the layout and the signal's types.
 */
package org.imagobci.core.gate;
