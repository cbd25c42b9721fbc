/**
 * Gathers evidence over windows and decides when it suffices for a command. It uses only {@code
 * kernel} and {@code classify}.
 */
package org.imagobci.core.command;
