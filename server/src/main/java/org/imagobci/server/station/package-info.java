/**
 * The service and its stations, each with its decoding thread, its status and its changes of
 * person. It may use every package of the server but {@code cli} and {@code simulation}.
 */
package org.imagobci.server.station;
