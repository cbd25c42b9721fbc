package org.imagobci.server.session;

import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.TrialRules;

/** The starter as it was asked for, before a stream's electrodes make a model of it. */
public record StarterChoice(TrialRules rules, AdaptMode mode) {}
