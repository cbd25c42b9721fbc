/**
 * The counters of stations and transports, and their page for Prometheus. It may use {@code
 * protocol}.
 */
package org.imagobci.server.metrics;
