/**
 * HTTP, WebSocket and JSON lines on Netty, with their limits. It reaches stations through {@code
 * protocol} alone, and may use {@code access}, {@code metrics} and {@code people}.
 */
package org.imagobci.server.transport;
