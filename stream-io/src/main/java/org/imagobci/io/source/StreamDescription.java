package org.imagobci.io.source;

import java.util.List;
import org.imagobci.io.recording.Channel;

/**
 * A connected stream as its samples are delivered.
 *
 * @param profile the amplifier profile that was applied
 * @param warnings what was odd about it and worked around
 */
public record StreamDescription(
    String name,
    String sourceId,
    String profile,
    double rateHz,
    List<Channel> channels,
    List<String> warnings) {}
