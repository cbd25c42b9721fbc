package org.imagobci.io.format;

import java.util.HexFormat;

/** Builds XDF as another recorder would write it. A signal's one value is the sample's number. */
final class XdfSample {
  private final Bytes file = new Bytes().text("XDF:");
  private int samples;

  XdfSample stream(int id, String name, String type, int channels, double rateHz, String format) {
    return stream(id, name, type, channels, rateHz, format, "");
  }

  XdfSample stream(
      int id, String name, String type, int channels, double rateHz, String format, String desc) {
    String xml =
        "<info><name>%s</name><type>%s</type><channel_count>%s</channel_count><nominal_srate>%s</nominal_srate>"
                .formatted(name, type, channels, rateHz)
            + "<channel_format>%s</channel_format><desc>%s</desc></info>".formatted(format, desc);
    return chunk(2, new Bytes().ints(4, id).text(xml));
  }

  /** Stream 1 is EEG at 100 Hz and stream 2 is markers. */
  static XdfSample usual() {
    return new XdfSample()
        .stream(1, "amp", "EEG", 1, 100, "float32").stream(2, "cues", "Markers", 1, 0, "string");
  }

  XdfSample signal(double... times) {
    Bytes content = new Bytes().ints(4, 1).ints(1, 4).ints(4, times.length);
    for (double time : times) {
      content.ints(1, 8).doubles(time).floats(0.1 + samples++);
    }
    return chunk(3, content);
  }

  XdfSample marker(double time, String text) {
    return texts(2, time, text);
  }

  XdfSample texts(int id, double time, String... channels) {
    Bytes content = new Bytes().ints(4, id).ints(1, 1, 1, 8).doubles(time);
    for (String text : channels) {
      content.ints(1, 1, text.length()).text(text);
    }
    return chunk(3, content);
  }

  XdfSample offset(int id, double time, double offset) {
    return chunk(4, new Bytes().ints(4, id).doubles(time, offset));
  }

  XdfSample boundary() {
    return chunk(5, new Bytes().raw(HexFormat.of().parseHex("43A546DCCBF5410FB30ED5467383CBE4")));
  }

  XdfSample chunk(int tag, Bytes content) {
    file.ints(1, 4).ints(4, content.size() + 2).ints(2, tag).raw(content.toArray());
    return this;
  }

  int size() {
    return file.size();
  }

  byte[] closed() {
    chunk(6, new Bytes().ints(4, 1).text("<info/>"));
    return file.toArray();
  }
}
