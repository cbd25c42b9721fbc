/**
 * The model, and the one loop from frames to decisions and commands, with effort measured against
 * rest. It joins the other packages of the core, and none of them uses it.
 */
package org.imagobci.core.decode;
