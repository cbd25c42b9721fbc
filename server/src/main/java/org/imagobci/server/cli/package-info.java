/**
 * The commands of {@code imago}, their options and the text that they print. It may use every other
 * package, and none uses it.
 */
package org.imagobci.server.cli;
