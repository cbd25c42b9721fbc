/**
 * Gets round the parts of Java on Windows that know only the letters of the ANSI code page. It may
 * use JNA, and nothing else of Imago.
 */
package org.imagobci.io.windows;
