package org.imagobci.io.amplifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Channel;
import org.jspecify.annotations.Nullable;

/** Works out what a stream's channels are, from its description and its amplifier's habits. */
public final class Profiles {
  /** The most channels that a stream may have. */
  public static final int MOST_CHANNELS = 4096;

  /** The Unicorn's fixed electrodes, which its stream does not name. */
  public static final List<String> UNICORN_LABELS =
      List.of("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8");

  /** Where Neuroscan Acquire's connector states microvolts per count; the spelling is its own. */
  public static final String NEUROSCAN_SCALE = "settings/Resolusion";

  /** What the Unicorn sends after its electrodes. */
  public static final List<String> UNICORN_EXTRAS =
      List.of(
          "ACC X", "ACC Y", "ACC Z", "GYR X", "GYR Y", "GYR Z", "Battery", "Counter", "Validation");

  /** Channels that give a maker away, in its files too, where no stream's name does. */
  private static final Map<Profile, Pattern> TELLTALES =
      new EnumMap<>(
          Map.of(
              Profile.G_NAUTILUS, Pattern.compile("LINK QUALITY"),
              Profile.EMOTIV, Pattern.compile("INTERPOLATED?|RAW_?CQ|MARKERVALUEINT"),
              Profile.MUSE, Pattern.compile("RIGHT AUX|AUX_RIGHT|HSI_TP9")));

  private static final String UNUSED = "-";

  /** One channel while it is being worked out. */
  private static final class Draft {
    String label;
    String type;
    String unit;

    Draft(Map<String, String> fields) {
      label = fields.getOrDefault("label", fields.getOrDefault("name", ""));
      type = fields.getOrDefault("type", "");
      unit = fields.getOrDefault("unit", fields.getOrDefault("units", ""));
    }

    boolean eeg() {
      return Labels.isEeg(label, type);
    }
  }

  private Profiles() {}

  /** The profile that a stream's name, source id and description point to. */
  public static Profile recognise(StreamFacts stream) {
    if (stream.details().containsKey(NEUROSCAN_SCALE)) {
      return Profile.NEUROSCAN_ACQUIRE;
    }
    Profile signed =
        Arrays.stream(Profile.values()).filter(p -> p.signs(stream)).findFirst().orElseThrow();
    if (signed == Profile.NEUROSCAN_ACQUIRE && !stream.format().startsWith("int")) {
      return Profile.NEUROSCAN_ACCESS;
    }
    if (signed != Profile.GENERIC) {
      return signed;
    }
    List<String> labels =
        stream.channels().stream()
            .map(fields -> Labels.canonical(new Draft(fields).label))
            .toList();
    return TELLTALES.entrySet().stream()
        .filter(maker -> labels.stream().anyMatch(maker.getValue().asMatchPredicate()))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(Profile.GENERIC);
  }

  public static ChannelPlan describe(StreamFacts stream) {
    return describe(stream, null, List.of(), null);
  }

  /**
   * Describes a stream with the user's corrections.
   *
   * @param profileName overrides the recognised profile
   * @param montage labels for the EEG channels in order, or for all channels; {@code -} leaves one
   *     out, as are those beyond its end
   * @param userScale microvolts for one unit of the EEG values
   */
  public static ChannelPlan describe(
      StreamFacts stream,
      @Nullable String profileName,
      List<String> montage,
      @Nullable Double userScale) {
    int count = stream.channelCount();
    if (count < 1 || count > MOST_CHANNELS) {
      throw new ImagoException(
          "The stream '%s' has %s channels; Imago reads 1 to %s."
              .formatted(stream.name(), count, MOST_CHANNELS));
    }
    Profile profile = profileName == null ? recognise(stream) : Profile.named(profileName);
    List<String> warnings = new ArrayList<>();
    List<Draft> drafts = declared(stream, warnings);
    applyHabits(profile, drafts);
    if (!montage.isEmpty()) {
      applyMontage(stream, montage, drafts);
    }
    warnOfLabels(drafts, warnings);
    OptionalDouble perCount =
        userScale != null ? OptionalDouble.of(userScale) : neuroscanScale(stream);
    List<Channel> channels = new ArrayList<>();
    double[] scale = new double[count];
    for (int i = 0; i < count; i++) {
      Draft draft = drafts.get(i);
      boolean trigger = Labels.isTrigger(draft.label, draft.type);
      OptionalDouble factor =
          perCount.isPresent() && draft.eeg() ? perCount : Units.toMicrovolts(draft.unit);
      scale[i] = trigger ? 1 : factor.orElse(1);
      String unit = trigger ? "" : factor.isPresent() ? Channel.MICROVOLTS : draft.unit;
      channels.add(
          new Channel(
              draft.label.isEmpty() ? Labels.placeholder(i) : draft.label, unit, draft.eeg()));
    }
    if (stream.format().startsWith("int")
        && channels.stream().anyMatch(c -> c.eeg() && !c.unit().equals(Channel.MICROVOLTS))) {
      warnings.add(
          "The stream sends counts without a scale; one count is taken as 1 uV. Give the true scale"
              + " with --scale.");
    }
    List<Integer> triggers =
        IntStream.range(0, count)
            .filter(i -> Labels.isTrigger(drafts.get(i).label, drafts.get(i).type))
            .boxed()
            .toList();
    return new ChannelPlan(profile, List.copyOf(channels), scale, triggers, List.copyOf(warnings));
  }

  private static List<Draft> declared(StreamFacts stream, List<String> warnings) {
    List<Map<String, String>> fields = stream.channels();
    if (!fields.isEmpty() && fields.size() != stream.channelCount()) {
      warnings.add(
          "The stream describes %s channels but sends %s; descriptions are applied from the first."
              .formatted(fields.size(), stream.channelCount()));
    }
    return IntStream.range(0, stream.channelCount())
        .mapToObj(i -> new Draft(i < fields.size() ? fields.get(i) : Map.of()))
        .toList();
  }

  private static void applyHabits(Profile profile, List<Draft> drafts) {
    boolean bare = drafts.stream().allMatch(draft -> Labels.isPlaceholder(draft.label));
    int electrodes = UNICORN_LABELS.size();
    if (profile == Profile.UNICORN && bare && drafts.size() >= electrodes) {
      for (int i = 0; i < drafts.size(); i++) {
        Draft draft = drafts.get(i);
        draft.type = i < electrodes ? "EEG" : "AUX";
        if (i < electrodes) {
          draft.label = UNICORN_LABELS.get(i);
        } else if (drafts.size() == electrodes + UNICORN_EXTRAS.size()) {
          draft.label = UNICORN_EXTRAS.get(i - electrodes);
        }
      }
    }
    Draft last = drafts.get(drafts.size() - 1);
    if (profile == Profile.NEUROSCAN_ACQUIRE && Labels.isPlaceholder(last.label)) {
      last.label = "Trigger";
    }
    boolean consumer = profile == Profile.EMOTIV || profile == Profile.MUSE;
    if (consumer && drafts.stream().anyMatch(draft -> Labels.isPlace(draft.label))) {
      // These name every electrode by its place, and give their many other channels the type EEG.
      drafts.stream()
          .filter(draft -> draft.eeg() && !Labels.isPlace(draft.label))
          .forEach(draft -> draft.type = "AUX");
    }
    if (consumer || profile == Profile.UNICORN || profile == Profile.OPENBCI) {
      drafts.stream()
          .filter(draft -> draft.eeg() && draft.unit.isEmpty())
          .forEach(draft -> draft.unit = Channel.MICROVOLTS);
    }
  }

  private static void applyMontage(StreamFacts stream, List<String> montage, List<Draft> drafts) {
    List<Draft> named =
        montage.size() == drafts.size() ? drafts : drafts.stream().filter(Draft::eeg).toList();
    if (montage.size() > named.size()) {
      throw new ImagoException(
          "The montage has %s labels, but '%s' has %s EEG channels of %s in all. Give one label a channel."
              .formatted(montage.size(), stream.name(), named.size(), drafts.size()));
    }
    for (int i = 0; i < named.size(); i++) {
      Draft draft = named.get(i);
      String label = i < montage.size() ? montage.get(i).strip() : UNUSED;
      if (!label.equals(UNUSED)) {
        draft.label = label;
        draft.type = "";
      } else if (draft.eeg()) {
        draft.label = "";
        draft.type = "AUX";
      }
    }
  }

  private static void warnOfLabels(List<Draft> drafts, List<String> warnings) {
    List<String> labels = drafts.stream().filter(Draft::eeg).map(draft -> draft.label).toList();
    if (!labels.isEmpty() && labels.stream().allMatch(Labels::isPlaceholder)) {
      warnings.add("The stream does not name its electrodes, so they are known by position alone.");
      return;
    }
    List<String> repeated =
        new LabelIndex(labels).repeated().stream().filter(l -> !Labels.isPlaceholder(l)).toList();
    if (!repeated.isEmpty()) {
      warnings.add("Several channels share a label: " + String.join(", ", repeated) + ".");
    }
  }

  private static OptionalDouble neuroscanScale(StreamFacts stream) {
    String text = stream.details().getOrDefault(NEUROSCAN_SCALE, "").replace(',', '.');
    boolean number = text.matches("\\d*\\.?\\d+([eE][-+]?\\d{1,2})?");
    return number && Double.parseDouble(text) > 0
        ? OptionalDouble.of(Double.parseDouble(text))
        : OptionalDouble.empty();
  }
}
