package org.imagobci.io.format;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.MarkerStreams;
import org.jspecify.annotations.Nullable;

/** Picks the signal and its markers among an XDF file's streams, and names those it leaves out. */
final class XdfChoice {
  private XdfChoice() {}

  /** EEG before other signals, and then the one with the most values. */
  static XdfStream signal(List<XdfStream> streams, Findings findings) {
    List<XdfStream> signals =
        where(streams, stream -> stream.isSignal() && stream.mostSamples() > 0).stream()
            .sorted(
                Comparator.<XdfStream, Boolean>comparing(stream -> stream.facts().eeg())
                    .thenComparing(stream -> stream.facts().type().equalsIgnoreCase("EEG"))
                    .thenComparingLong(
                        stream -> stream.mostSamples() * stream.facts().channelCount())
                    .reversed())
            .toList();
    if (signals.isEmpty()) {
      throw new ImagoException(
          streams.isEmpty()
              ? "it holds no streams; it is empty, cut short or damaged"
              : "none of its streams has regularly sampled numbers: " + summary(streams));
    }
    if (signals.size() > 1) {
      findings.warn(
          "the stream "
              + signals.get(0).summary()
              + " was read; left out: "
              + summary(signals.subList(1, signals.size())));
    }
    return signals.get(0);
  }

  /**
   * One marker stream or none; several only where they have one name, as after a restart.
   *
   * @param wanted the user's choice, by name or source id
   */
  static List<XdfStream> markers(
      List<XdfStream> streams, XdfStream signal, @Nullable String wanted, Findings findings) {
    List<XdfStream> others = where(streams, stream -> stream != signal && stream.readable());
    if (wanted != null) {
      return wanted.equals(MarkerStreams.NONE) ? List.of() : named(others, wanted);
    }
    List<XdfStream> filled = where(others, stream -> stream.mostSamples() > 0);
    List<XdfStream> best =
        MarkerStreams.best(
            where(
                filled, stream -> others.stream().noneMatch(other -> owns(other, stream, signal))),
            XdfStream::facts,
            signal.facts());
    if (best.stream().map(stream -> stream.facts().name()).distinct().count() > 1) {
      throw new ImagoException(
          "it has several marker streams: "
              + summary(best)
              + ". Choose one with --markers NAME, or give --markers none");
    }
    if (best.size() > 1) {
      findings.warn("marker streams of one name were read as one: " + summary(best));
    }
    List<XdfStream> left = where(filled, each -> each.facts().markers() && !best.contains(each));
    if (!left.isEmpty()) {
      findings.warn("marker streams were left out, which --markers can choose: " + summary(left));
    }
    return best;
  }

  private static List<XdfStream> named(List<XdfStream> others, String wanted) {
    List<XdfStream> named =
        where(
            others,
            stream -> List.of(stream.facts().name(), stream.facts().sourceId()).contains(wanted));
    List<XdfStream> markers = where(named, stream -> !stream.isSignal());
    if (named.isEmpty()) {
      List<XdfStream> choices = where(others, stream -> !stream.isSignal());
      throw new ImagoException(
          "it has no marker stream "
              + FileErrors.quote(wanted)
              + (choices.isEmpty() ? ", nor any other" : "; it has " + summary(choices)));
    }
    return markers.isEmpty() ? named : markers;
  }

  private static boolean owns(XdfStream amplifier, XdfStream markers, XdfStream signal) {
    return MarkerStreams.namedAfter(markers.facts(), amplifier.facts())
        && !MarkerStreams.namedAfter(markers.facts(), signal.facts());
  }

  private static List<XdfStream> where(List<XdfStream> streams, Predicate<XdfStream> test) {
    return streams.stream().filter(test).toList();
  }

  private static String summary(List<XdfStream> streams) {
    return Findings.some(streams.stream().map(XdfStream::summary).toList());
  }
}
