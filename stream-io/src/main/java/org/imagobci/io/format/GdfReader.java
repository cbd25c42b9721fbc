package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;

/** GDF 1 and 2 (Schlögl, "GDF - a general dataformat for biosignals"). */
final class GdfReader {
  private static final int BLOCK = SignalTable.BLOCK;
  private static final Pattern START = Pattern.compile("GDF \\d\\.\\d\\d");

  /** ISO/IEEE 11073 codes for the volt with its decimal prefixes. */
  private static final Map<Integer, String> VOLTS =
      Map.of(4256, "V", 4274, "mV", 4275, "uV", 4276, "nV");

  private GdfReader() {}

  static boolean matches(String head) {
    return START.matcher(head).lookingAt();
  }

  static Contents read(Path path) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      ByteBuffer header = file.at(0, BLOCK);
      double version = Numbers.required(BinaryFile.text(header, 4, 4), "the GDF version");
      boolean second = version >= 1.9;
      int signals = Limits.channels(second ? header.getChar(252) : header.getInt(252));
      long stated = second ? (long) BLOCK * header.getChar(184) : header.getLong(184);
      int start = Limits.atMost(stated, Limits.HEADER_BYTES, "bytes of header");
      int tableEnd = BLOCK * (signals + 1);
      if (start < tableEnd) {
        throw new ImagoException("its header is too short for its " + signals + " channels");
      }
      double recordSeconds =
          version >= 2.21
              ? header.getDouble(244)
              : SampleType.UINT32.get(header, 244) / SampleType.UINT32.get(header, 248);

      Findings findings = new Findings();
      RecordLayout layout = layout(new SignalTable(file, signals), second, findings);
      layout.keepMainRate(recordSeconds, findings);
      double rateHz = Limits.rate(layout.runLength() / recordSeconds);
      long declared = Math.min(header.getLong(236), Limits.SAMPLES);
      long records = layout.wholeRecords(file.size() - start, declared, findings);
      float[][] rows = layout.read(file, start, records);
      if (records == declared) {
        GdfEvents events = new GdfEvents(version, file.at(tableEnd, start - tableEnd));
        events.read(file, start + records * layout.recordBytes(), rateHz, findings);
      } else {
        findings.warn("its table of events, which GDF keeps at the end, is missing");
      }
      return new Contents("GDF", rateHz, layout.channels(), rows, findings);
    }
  }

  private static RecordLayout layout(SignalTable table, boolean second, Findings findings) {
    RecordLayout layout = new RecordLayout(ByteOrder.LITTLE_ENDIAN);
    SampleType digital = second ? SampleType.FLOAT64 : SampleType.INT64;
    for (int i = 0; i < table.signals(); i++) {
      String unit = table.text(96, second ? 6 : 8, i);
      if (second) {
        unit = VOLTS.getOrDefault((int) table.number(102, SampleType.UINT16, i), unit);
      }
      double[] ranges = {
        table.number(104, SampleType.FLOAT64, i),
        table.number(112, SampleType.FLOAT64, i),
        table.number(120, digital, i),
        table.number(128, digital, i)
      };
      long stated = (long) table.number(216, SampleType.UINT32, i);
      int length = Limits.atMost(stated, Limits.SAMPLES, "samples in a record");
      if (length > 0) {
        StoredChannel signal =
            StoredChannel.ranged(i, table.text(0, 16, i), unit, ranges, findings);
        layout.add(signal, type((int) table.number(220, SampleType.INT32, i)), length);
      }
    }
    return layout;
  }

  private static SampleType type(int code) {
    return switch (code) {
      case 1 -> SampleType.INT8;
      case 2 -> SampleType.UINT8;
      case 3 -> SampleType.INT16;
      case 4 -> SampleType.UINT16;
      case 5 -> SampleType.INT32;
      case 6 -> SampleType.UINT32;
      case 7, 8 -> SampleType.INT64;
      case 16 -> SampleType.FLOAT32;
      case 17 -> SampleType.FLOAT64;
      case 255 + 24 -> SampleType.INT24;
      case 511 + 24 -> SampleType.UINT24;
      default ->
          throw new ImagoException(
              "it stores samples as GDF type " + code + "; expected an integer or float type");
    };
  }
}
