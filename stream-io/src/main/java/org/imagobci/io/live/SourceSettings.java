package org.imagobci.io.live;

import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.io.source.KnownAmplifier;
import org.jspecify.annotations.Nullable;

/**
 * Which LSL streams to read, and how. A stream is given by name, source id, uid or NAME@HOST.
 *
 * @param stream null for the one EEG stream in sight
 * @param markers null for NAME-markers or else the one marker stream in sight; or {@code none}
 * @param profile null to recognise the amplifier
 * @param montage labels for the channels in order; empty to keep the stream's own
 * @param scale microvolts for one unit of the EEG values; null to go by the stream
 * @param amplifier the one to keep to, which an earlier source has read; null for the first found
 */
public record SourceSettings(
    @Nullable String stream,
    @Nullable String markers,
    @Nullable String profile,
    List<String> montage,
    @Nullable Double scale,
    @Nullable KnownAmplifier amplifier) {
  public SourceSettings {
    if (scale != null && !(scale > 0 && Double.isFinite(scale))) {
      throw new ImagoException("The scale is microvolts a count, above 0; found " + scale + ".");
    }
    profile = profile == null ? null : Profile.named(profile).id();
    montage = List.copyOf(montage);
  }

  public SourceSettings(
      @Nullable String stream,
      @Nullable String markers,
      @Nullable String profile,
      List<String> montage) {
    this(stream, markers, profile, montage, null);
  }

  public SourceSettings(
      @Nullable String stream,
      @Nullable String markers,
      @Nullable String profile,
      List<String> montage,
      @Nullable Double scale) {
    this(stream, markers, profile, montage, scale, null);
  }

  /** The settings for a source that takes over from one that has read this amplifier, if any. */
  public SourceSettings keepingTo(@Nullable KnownAmplifier read) {
    return read == null ? this : new SourceSettings(stream, markers, profile, montage, scale, read);
  }

  /** The same amplifier settings for other streams, which are chosen afresh. */
  public SourceSettings withStreams(@Nullable String otherStream, @Nullable String otherMarkers) {
    return new SourceSettings(otherStream, otherMarkers, profile, montage, scale);
  }

  /** Reads this stream and finds out the rest. */
  public static SourceSettings of(@Nullable String stream) {
    return new SourceSettings(stream, null, null, List.of());
  }
}
