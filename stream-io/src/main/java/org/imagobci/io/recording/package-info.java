/** A signal in memory, with its channels and events. It uses no other package. */
package org.imagobci.io.recording;
