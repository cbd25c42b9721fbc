/**
 * The papers' classifiers, as they score and learn online. It may use the shared classifier steps,
 * the geometry and the kernels.
 */
package org.imagobci.core.classify.paper;
