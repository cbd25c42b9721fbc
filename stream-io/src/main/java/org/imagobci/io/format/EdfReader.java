package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;

/** EDF (Kemp et al., 1992), EDF+ (Kemp and Olivan, 2003) and BioSemi's 24-bit BDF and BDF+. */
final class EdfReader {
  private static final int BLOCK = SignalTable.BLOCK;
  private static final Pattern START =
      Pattern.compile(
          "0 {7}[^\\r\\n]{0,248}\\z|0[ \0]{7}[^\\r\\n]{176}[ \\d][ \\d\0]{7}|\u00FFBIOSEMI");

  private EdfReader() {}

  static boolean matches(String head) {
    return START.matcher(head).lookingAt();
  }

  static Contents read(Path path) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      ByteBuffer header = file.at(0, BLOCK);
      boolean bdf = header.get(0) != '0';
      String variant = BinaryFile.text(header, 192, 44);
      long declared = (long) number(header, 236, 8, "the number of records");
      double recordSeconds = number(header, 244, 8, "the duration of a record");
      int signals = Limits.channels((long) number(header, 252, 4, "the number of signals"));
      long start = (long) BLOCK * (signals + 1);

      Findings findings = new Findings();
      EdfAnnotations annotations = new EdfAnnotations();
      SampleType type = bdf ? SampleType.INT24 : SampleType.INT16;
      RecordLayout layout = layout(new SignalTable(file, signals), type, annotations, findings);
      if (layout.channels().isEmpty()) {
        throw new ImagoException("it holds annotations but no signal; name the file with the EEG");
      }
      layout.keepMainRate(recordSeconds, findings);
      double rateHz = Limits.rate(layout.runLength() / recordSeconds);
      long records = layout.wholeRecords(file.size() - start, declared, findings);
      if (file.size() - start >= (records + 1) * layout.recordBytes()) {
        findings.warn("more data follow the " + records + " records that the header declares");
      }
      float[][] rows = layout.read(file, start, records);
      annotations.read(file, start, (int) records, layout, rateHz);
      annotations.report(variant.startsWith("+D", 3), layout.runLength(), rateHz, findings);
      String format = (bdf ? "BDF" : "EDF") + (variant.startsWith("+", 3) ? "+" : "");
      return new Contents(format, rateHz, layout.channels(), rows, findings);
    }
  }

  private static RecordLayout layout(
      SignalTable table, SampleType type, EdfAnnotations annotations, Findings findings) {
    RecordLayout layout = new RecordLayout(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < table.signals(); i++) {
      String label = table.text(0, 16, i);
      double stated = Numbers.required(table.text(216, 8, i), "the sample count of " + label);
      int length = Limits.atMost((long) stated, Limits.SAMPLES, "samples in a record");
      if (label.matches("(?i)[EB]DF Annotations")) {
        annotations.add(layout.recordBytes(), (long) length * type.bytes());
        layout.skip((long) length * type.bytes());
      } else if (length > 0) {
        double[] ranges = new double[4];
        for (int k = 0; k < ranges.length; k++) {
          ranges[k] = Numbers.required(table.text(104 + 8 * k, 8, i), "the range of " + label);
        }
        // BioSemi's status word is a bit field, though it is often given the EEG's range.
        boolean bits = type == SampleType.INT24 && label.equals("Status") && ranges[0] < -1;
        StoredChannel signal =
            bits
                ? StoredChannel.of(i, label, "", 1, 0)
                : StoredChannel.ranged(i, label, table.text(96, 8, i), ranges, findings);
        layout.add(signal, type, length);
      }
    }
    return layout;
  }

  private static double number(ByteBuffer header, int offset, int width, String what) {
    return Numbers.required(BinaryFile.text(header, offset, width), what);
  }
}
