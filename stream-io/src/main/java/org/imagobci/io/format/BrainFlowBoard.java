package org.imagobci.io.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.imagobci.io.amplifier.Profiles;

/**
 * A board as BrainFlow saves it: a table with no header that ends in a Unix time and a marker.
 * Which board it is shows only in the number of columns and the rate.
 *
 * @param columns with the marker, which early versions lack
 * @param firstEeg the column of the first electrode
 * @param labels of a board whose electrodes are fixed
 */
record BrainFlowBoard(
    String name, int columns, double rateHz, int firstEeg, int electrodes, List<String> labels) {
  private static final List<String> MUSE = List.of("TP9", "AF7", "AF8", "TP10");
  private static final int UNICORN_COUNTER = 15;
  private static final double LATEST_UNIX_SECONDS = 1e10;

  /**
   * Rows may be lost, so the stamps can show this share of a board's rate, but hardly more than
   * all.
   */
  private static final double LEAST_SHARE = 0.7;

  private static final double MOST_SHARE = 1.2;

  private static final List<BrainFlowBoard> BOARDS =
      List.of(
          board("Cyton", 24, 250, 8),
          board("Cyton with WiFi", 24, 1000, 8),
          board("Cyton and Daisy", 32, 125, 16),
          board("synthetic", 32, 250, 16),
          board("Cyton and Daisy with WiFi", 32, 1000, 16),
          board("Ganglion", 15, 200, 4),
          board("Ganglion with WiFi", 25, 1600, 4),
          new BrainFlowBoard("Galea", 29, 250, 9, 16, List.of()),
          new BrainFlowBoard("Unicorn", 19, 250, 0, 8, Profiles.UNICORN_LABELS),
          new BrainFlowBoard("Muse 2016", 7, 256, 1, 4, MUSE),
          new BrainFlowBoard("Muse", 8, 256, 1, 4, MUSE),
          new BrainFlowBoard("Muse Athena", 11, 256, 1, 4, MUSE),
          board("Enophone", 7, 250, 4),
          board("BrainBit or Explore", 8, 250, 4),
          board("PiEEG", 11, 250, 8),
          board("BrainBit", 12, 250, 4),
          board("Notion or Explore", 12, 250, 8),
          board("Crown", 12, 256, 8),
          board("Knight", 13, 125, 8),
          board("Knight", 22, 125, 8),
          board("FreeEEG32", 35, 512, 32),
          board("FreeEEG128", 131, 256, 128),
          board("Explore", 36, 250, 32),
          board("ANT Neuro", 14, 512, 8),
          board("ANT Neuro", 22, 2000, 16),
          board("ANT Neuro", 34, 4096, 24),
          board("ANT Neuro", 38, 2000, 32),
          board("ANT Neuro", 62, 2000, 32),
          board("ANT Neuro", 70, 2000, 64),
          board("ANT Neuro", 94, 2000, 64));

  private static BrainFlowBoard board(String name, int columns, double rateHz, int electrodes) {
    return new BrainFlowBoard(name, columns, rateHz, 1, electrodes, List.of());
  }

  /** pandas saves the same table with its columns numbered, and perhaps its rows. */
  static Optional<MakerTable> table(TableHead head) {
    List<String> names = head.names();
    int skipped = !names.isEmpty() && names.get(0).isEmpty() ? 1 : 0;
    int width = head.width();
    int time = width > 3 && isUnix(head.numbers(width - 2)) ? width - 2 : width - 1;
    double[] stamps = head.numbers(time);
    if (!names.stream().allMatch(name -> name.matches("\\d*")) || !isUnix(stamps)) {
      return Optional.empty();
    }
    double measured = measuredHz(stamps);
    return BOARDS.stream()
        .filter(board -> board.columns == time + 2 - skipped && board.fits(head, skipped))
        .min(
            Comparator.<BrainFlowBoard>comparingDouble(
                    board -> Math.abs(Math.log(board.rateHz / measured)))
                .thenComparingInt(board -> -board.electrodes))
        .map(board -> board.table(skipped, width, measured));
  }

  /** From one change of the stamps to another, since a spreadsheet rounds them to seconds. */
  private static double measuredHz(double[] stamps) {
    int[] changes =
        IntStream.range(1, stamps.length).filter(i -> stamps[i] != stamps[i - 1]).toArray();
    if (changes.length < 2) {
      return Double.NaN;
    }
    int last = changes[changes.length - 1];
    return (last - changes[0]) / (stamps[last] - stamps[changes[0]]);
  }

  private static boolean isUnix(double[] stamps) {
    return stamps.length > 1
        && Arrays.stream(stamps)
            .allMatch(time -> time > TableTimes.UNIX_SECONDS && time < LATEST_UNIX_SECONDS);
  }

  /** Its counter is whole. Where BrainBit has resistances, which stand still, others have EEG. */
  private boolean fits(TableHead head, int skipped) {
    double[] counter = head.numbers(skipped + (firstEeg == 0 ? UNICORN_COUNTER : 0));
    boolean resistances =
        columns == 12
            && IntStream.rangeClosed(5, 8)
                .allMatch(
                    i ->
                        Arrays.stream(head.numbers(skipped + i)).distinct().count()
                            <= 1 + counter.length / 50);
    return Arrays.stream(counter).allMatch(value -> value >= 0 && value == Math.rint(value))
        && !(resistances && electrodes > 4);
  }

  /** Where another board has the same columns and a rate nearly the same, the stamps decide. */
  private MakerTable table(int skipped, int width, double measuredHz) {
    List<String> header = new ArrayList<>(Collections.nCopies(skipped + firstEeg, ""));
    header.addAll(MakerTable.numbered(columns - 2 - firstEeg, electrodes));
    Collections.copy(header.subList(skipped + firstEeg, header.size()), labels);
    header.addAll(List.of("time", "marker"));
    boolean twin =
        BOARDS.stream()
            .anyMatch(
                other ->
                    other.columns == columns
                        && other.rateHz != rateHz
                        && Math.abs(other.rateHz / rateHz - 1) < 0.1);
    double share = measuredHz / rateHz;
    boolean nominal = !twin && !(share < LEAST_SHARE || share > MOST_SHARE);
    return new MakerTable(
        "BrainFlow (" + name + ")", header.subList(0, width), nominal ? rateHz : Double.NaN);
  }
}
