import java.nio.file.Path;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Recording;

/** Prints the commands that a model gives on a recording. */
public final class Embed {
  public static void main(String[] files) {
    Model model = ModelFile.read(Path.of(files[0]));
    Recording eeg = Recordings.read(Path.of(files[1]));
    Binding binding = Binding.of(model.montage(), eeg);
    Decoder decoder = new Decoder(model, binding.input(), DecoderSettings.of(AdaptMode.RECENTER));

    double[] frame = new double[eeg.channels().size()];
    for (int sample = 0; sample < eeg.length(); ) {
      eeg.copyFrames(sample, 1, frame);
      sample += decoder.push(frame, 0, 1);
      if (decoder.atWindow()) {
        Decision decision = decoder.decide();
        if (decoder.command()) {
          System.out.println(decision.sample() + " " + model.classes().get(decision.command()));
        }
      }
    }
  }
}
