/**
 * Who may use the service: tokens, web origins, TLS and rates. It uses no other package of the
 * server.
 */
package org.imagobci.server.access;
