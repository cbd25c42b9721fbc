/**
 * The classifier's interface, its stored form, and the steps that decoders are composed of. It may
 * use the geometry and the kernels.
 */
package org.imagobci.core.classify;
