/**
 * The settings of the service, from flags, the environment and imago.toml. It may use {@code
 * transport} and {@code people}, whose settings it fills in.
 */
package org.imagobci.server.settings;
