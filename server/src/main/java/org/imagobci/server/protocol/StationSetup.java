package org.imagobci.server.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who is at a station, and with which model: the fields that {@code hello} and the state share.
 *
 * @param aboveChance null for a model that no calibration has tested
 * @param canFire whether a client may choose commands, as in the demo
 */
public record StationSetup(
    @Nullable String person,
    @Nullable String affectedSide,
    @Nullable String model,
    List<String> classes,
    @Nullable String decoder,
    @Nullable Boolean aboveChance,
    @JsonProperty("window_s") double windowSeconds,
    @JsonProperty("hop_s") double hopSeconds,
    @JsonProperty("budget_ms") double budgetMillis,
    boolean canFire) {}
