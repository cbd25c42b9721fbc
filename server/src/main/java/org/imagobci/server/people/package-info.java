/**
 * People under pseudonymous IDs: their folders, their sessions' scores, their progress and the
 * refit of their models. It may use the other modules, and no other package of the server.
 */
package org.imagobci.server.people;
