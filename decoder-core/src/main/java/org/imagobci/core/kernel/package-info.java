/**
 * The matrix and filter loops of a hop, plain and in vector lanes, which allocate nothing. It uses
 * only EJML.
 */
package org.imagobci.core.kernel;
