/** Writes XDF so that a file can be read whenever its writer dies. It may use {@code recording}. */
package org.imagobci.io.xdf;
