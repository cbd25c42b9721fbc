/**
 * What a signal is to a model: its montage, its place in a stream's frames, and its quality. It
 * uses nothing else.
 */
package org.imagobci.core.signal;
