/**
 * Rebuilds any classifier from its stored form. It may use every classifier, and none of them may
 * use it.
 */
package org.imagobci.core.restore;
