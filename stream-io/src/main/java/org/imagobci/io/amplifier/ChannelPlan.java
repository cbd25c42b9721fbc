package org.imagobci.io.amplifier;

import java.util.List;
import org.imagobci.io.recording.Channel;

/**
 * How to read a stream's frames.
 *
 * @param channels one for each value of a frame, as they are after scaling
 * @param scale for each channel, the factor that gives its unit
 * @param triggers the positions of the channels that carry event codes as levels
 */
public record ChannelPlan(
    Profile profile,
    List<Channel> channels,
    double[] scale,
    List<Integer> triggers,
    List<String> warnings) {}
