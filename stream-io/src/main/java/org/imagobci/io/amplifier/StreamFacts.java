package org.imagobci.io.amplifier;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.imagobci.io.recording.Channel;

/**
 * What an LSL stream says of itself, live or in an XDF header.
 *
 * @param rateHz the declared rate; 0 for an irregular stream
 * @param format LSL's word: float32, double64, string, int8, int16, int32 or int64
 * @param channels the fields of each {@code desc/channels/channel}, such as label, type and unit;
 *     often empty, and not always as many as {@code channelCount}
 * @param details the other texts below {@code desc} by path, such as {@code settings/Resolusion}
 */
public record StreamFacts(
    String name,
    String type,
    String sourceId,
    double rateHz,
    int channelCount,
    String format,
    List<Map<String, String>> channels,
    Map<String, String> details) {
  /** How the source ids of Imago's own decision and command streams begin. */
  public static final String OUTPUT_SOURCE_ID = "imago-output";

  private static final Set<String> EEG_TYPES = Set.of("eeg", "exg", "data", "signal", "");
  private static final Pattern MARKER_TYPE =
      Pattern.compile("marker|event|trigger|stim|cue|^tags$");
  private static final String PLAYED = "playback/player";

  public StreamFacts {
    channels = channels.stream().map(Map::copyOf).toList();
    details = Map.copyOf(details);
  }

  /** Reads the {@code <info>} document of a stream. */
  public static StreamFacts parse(String xml) {
    return InfoXml.parse(xml).facts();
  }

  /** A float32 EEG stream with standard labels. */
  public static StreamFacts signal(
      String name, String sourceId, double rateHz, List<Channel> channels) {
    List<Map<String, String>> fields =
        channels.stream()
            .map(
                channel ->
                    Map.of(
                        "label", channel.label(),
                        "type", channel.eeg() ? "EEG" : "AUX",
                        "unit",
                            channel.unit().equals(Channel.MICROVOLTS)
                                ? "microvolts"
                                : channel.unit()))
            .toList();
    return new StreamFacts(
        name, "EEG", sourceId, rateHz, channels.size(), "float32", fields, Map.of());
  }

  /** An irregular stream of single texts. */
  public static StreamFacts texts(String name, String type, String sourceId) {
    return new StreamFacts(name, type, sourceId, 0, 1, "string", List.of(), Map.of());
  }

  /** The same stream, declared to be played back or simulated at a speed of the player's choice. */
  public StreamFacts asPlayed() {
    Map<String, String> marked = new HashMap<>(details);
    marked.put(PLAYED, "Imago");
    return new StreamFacts(name, type, sourceId, rateHz, channelCount, format, channels, marked);
  }

  /** Whether a player sends this stream, which therefore need not keep to real time. */
  public boolean played() {
    return details.containsKey(PLAYED) || sourceId.startsWith("imago-replay-");
  }

  public boolean numeric() {
    return !format.equals("string");
  }

  /** Whether Imago itself publishes this stream as a result. */
  public boolean output() {
    return sourceId.startsWith(OUTPUT_SOURCE_ID);
  }

  /** Whether this looks like a stream of events, whatever rate it declares. */
  public boolean markers() {
    boolean named = MARKER_TYPE.matcher(lowerType()).find();
    return !output()
        && (numeric() ? named && !lowerType().contains("eeg") : named || type.isEmpty());
  }

  /** Whether this looks like an amplifier's EEG, rather than its battery or accelerometer. */
  public boolean eeg() {
    boolean typed =
        rateHz > 0 ? EEG_TYPES.contains(lowerType()) : rateHz == 0 && lowerType().equals("eeg");
    if (output() || !numeric() || !typed) {
      return false;
    }
    return !Profile.UNICORN.signs(this) || channelCount >= Profiles.UNICORN_LABELS.size();
  }

  private String lowerType() {
    return type.toLowerCase(Locale.ROOT);
  }
}
