/**
 * One person at one station: their signal, model, checkpoint, recording and score. It may use
 * {@code output}, {@code people}, {@code metrics}, {@code settings} and {@code protocol}.
 */
package org.imagobci.server.session;
