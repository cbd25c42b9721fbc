/**
 * The exception that every module raises for a cause that a user can mend. The packages below hold
 * the decoder, and use EJML but no I/O, threads or clock.
 */
package org.imagobci.core;
