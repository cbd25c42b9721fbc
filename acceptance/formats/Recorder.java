import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.xdf.XdfWriter;

/** Writes XDF until it is killed, and prints the number of samples after each flush. */
public final class Recorder {
  private Recorder() {}

  public static void main(String[] arguments) throws Exception {
    XdfWriter writer = new XdfWriter(Files.newOutputStream(Path.of(arguments[0])));
    int eeg = writer.addSignal("amp", "EEG", 250, List.of(new Channel("C3", "uV", true)));
    int cues = writer.addMarkers("cues", "Markers");
    Random random = new Random(1);
    int written = 0;
    while (!System.out.checkError()) {
      for (int block = 0; block < 20; block++) {
        int first = written;
        double[] values = new double[1 + random.nextInt(16)];
        Arrays.setAll(values, i -> first + i);
        double[] times = Arrays.stream(values).map(sample -> 100 + sample / 250).toArray();
        writer.writeSamples(eeg, values, times, values.length);
        writer.writeMarker(cues, times[0], Integer.toString(first));
        written += values.length;
      }
      writer.flush();
      System.out.println(written);
    }
  }
}
