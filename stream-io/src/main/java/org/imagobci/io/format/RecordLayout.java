package org.imagobci.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.imagobci.core.ImagoException;

/**
 * Samples stored as equal records, each holding a run of every signal in turn. EDF and GDF are laid
 * out so; a multiplexed file has runs of one sample.
 */
final class RecordLayout {
  private static final int BLOCK_BYTES = 1 << 16;

  /** One signal's run, which begins {@code at} this byte of a record. */
  private record Run(StoredChannel signal, SampleType type, int length, long at) {}

  private final List<Run> runs = new ArrayList<>();
  private final ByteOrder order;
  private long recordBytes;

  RecordLayout(ByteOrder order) {
    this.order = order;
  }

  /** A layout in which all signals have the same type and run length. */
  static RecordLayout uniform(
      List<StoredChannel> signals, SampleType type, int length, ByteOrder order) {
    RecordLayout layout = new RecordLayout(order);
    signals.forEach(signal -> layout.add(signal, type, length));
    return layout;
  }

  void add(StoredChannel signal, SampleType type, int length) {
    runs.add(new Run(signal, type, length, recordBytes));
    recordBytes += (long) type.bytes() * length;
  }

  /** Leaves room for bytes that are not samples. */
  void skip(long bytes) {
    recordBytes += bytes;
  }

  long recordBytes() {
    return recordBytes;
  }

  /** Samples of each kept signal in one record. */
  int runLength() {
    return runs.get(0).length();
  }

  List<StoredChannel> channels() {
    return runs.stream().map(Run::signal).toList();
  }

  /** Keeps the signals at the rate that most EEG channels have, the highest among equals. */
  void keepMainRate(double recordSeconds, Findings findings) {
    Limits.channels(runs.size());
    Comparator<Integer> weight =
        Comparator.<Integer>comparingLong(length -> count(length, true))
            .thenComparingLong(length -> count(length, false))
            .thenComparing(Comparator.naturalOrder());
    int main = runs.stream().map(Run::length).distinct().max(weight).orElseThrow();
    List<String> others = new ArrayList<>();
    for (Run run : runs) {
      if (run.length() != main) {
        String rate = Numbers.rounded(run.length() / recordSeconds);
        others.add(run.signal().channel().label() + " (" + rate + " Hz)");
      }
    }
    if (runs.removeIf(run -> run.length() != main)) {
      findings.warn("left out because their sampling rate differs: " + Findings.some(others));
    }
  }

  private long count(int length, boolean onlyEeg) {
    return runs.stream()
        .filter(run -> run.length() == length && (!onlyEeg || run.signal().channel().eeg()))
        .count();
  }

  /**
   * How many whole records can be read from this many bytes.
   *
   * @param declared what the header says, or less than 1 if it does not
   */
  long wholeRecords(long bytes, long declared, Findings findings) {
    long present = Math.max(bytes, 0) / recordBytes;
    if (declared > present) {
      findings.cutShort(
          "it holds " + present * runLength() + " of " + declared * runLength() + " samples");
    } else if (declared < 1 && bytes % recordBytes != 0) {
      findings.cutShort("its last samples are incomplete");
    }
    return declared < 1 ? present : Math.min(declared, present);
  }

  /** Reads the records a block at a time into one scaled row a signal. */
  float[][] read(BinaryFile file, long start, long records) throws IOException {
    float[][] rows = Limits.rows(runs.size(), records * runLength());
    readInto(rows, 0, file, start, records);
    return rows;
  }

  /** Reads records into rows that are there already, from the sample {@code to} on. */
  void readInto(float[][] rows, int to, BinaryFile file, long start, long records)
      throws IOException {
    int length = runLength();
    if (recordBytes > BLOCK_BYTES) {
      for (int record = 0; record < records; record++) {
        for (int i = 0; i < rows.length; i++) {
          readLongRun(
              file, start + record * recordBytes, runs.get(i), rows[i], to + record * length);
        }
      }
      return;
    }
    int stride = (int) recordBytes;
    int perBlock = BLOCK_BYTES / stride;
    for (int first = 0; first < records; first += perBlock) {
      int count = (int) Math.min(perBlock, records - first);
      ByteBuffer block = file.at(start + first * recordBytes, count * stride).order(order);
      for (int i = 0; i < rows.length; i++) {
        Run run = runs.get(i);
        for (int record = 0; record < count; record++) {
          int at = record * stride + (int) run.at();
          convert(block, at, run, length, rows[i], to + (first + record) * length);
        }
      }
    }
  }

  /**
   * Reads the signals of a multiplexed layout from a file that holds them one after the other.
   * Their starts cannot be found in a cut file, so that is refused.
   */
  float[][] readVectorised(BinaryFile file, long start, long bytes, long declared)
      throws IOException {
    long present = Math.max(bytes, 0) / recordBytes;
    if (declared > present || (declared < 1 && bytes % recordBytes != 0)) {
      throw new ImagoException("its data are cut short: the last channels are incomplete");
    }
    float[][] rows = Limits.rows(runs.size(), declared < 1 ? present : declared);
    for (int i = 0; i < rows.length; i++) {
      Run frame = runs.get(i);
      Run whole =
          new Run(frame.signal(), frame.type(), rows[i].length, frame.at() * rows[i].length);
      readLongRun(file, start, whole, rows[i], 0);
    }
    return rows;
  }

  private void readLongRun(BinaryFile file, long record, Run run, float[] row, int to)
      throws IOException {
    int width = run.type().bytes();
    for (int done = 0; done < run.length(); done += BLOCK_BYTES) {
      int count = Math.min(BLOCK_BYTES, run.length() - done);
      ByteBuffer block = file.at(record + run.at() + (long) done * width, count * width);
      convert(block.order(order), 0, run, count, row, to + done);
    }
  }

  private static void convert(ByteBuffer from, int at, Run run, int count, float[] row, int to) {
    SampleType type = run.type();
    for (int i = 0; i < count; i++) {
      row[to + i] = run.signal().value(type.get(from, at + i * type.bytes()));
    }
  }
}
