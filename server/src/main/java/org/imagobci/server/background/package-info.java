/**
 * Starts the processes that do heavy work beside the service. It uses no other package of the
 * server.
 */
package org.imagobci.server.background;
