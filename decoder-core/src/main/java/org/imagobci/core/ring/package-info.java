/**
 * The latest samples of a stream, which one thread writes and others read without a lock. It uses
 * nothing else.
 */
package org.imagobci.core.ring;
