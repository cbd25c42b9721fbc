/**
 * Every message and reply of the protocol as a type, their JSON, and the port through which a
 * transport reaches a station. It may use the other modules, and no other package of the server.
 */
package org.imagobci.server.protocol;
