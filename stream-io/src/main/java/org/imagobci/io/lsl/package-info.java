/**
 * The binding to liblsl: loading it, its settings, and its searches, inlets and outlets. It may use
 * JNA, the description of a stream in {@code amplifier}, the reader of text files and {@code
 * windows}.
 */
package org.imagobci.io.lsl;
