package org.imagobci.speed;

import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.classify.Parameters;
import org.imagobci.core.decode.Decision;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;

/** A hop as the service runs it, with the artifact gate and the command logic. */
final class DecoderHop implements Hop {
  private final Decoder decoder;
  private final double[] loop;
  private final int hopSamples;
  private long hops;
  private boolean clean;

  DecoderHop(Model model, AdaptMode mode, double[] loop) {
    decoder = new Decoder(model, Input.matching(model.montage()), DecoderSettings.of(mode));
    this.loop = loop;
    hopSamples = model.layout().hopSamples();
  }

  @Override
  public int decide() {
    decoder.push(loop, (int) (hops++ % Workload.LOOP_HOPS) * hopSamples, hopSamples);
    if (!decoder.atWindow()) {
      return -1;
    }
    Decision decision = decoder.decide();
    decoder.command();
    clean = decision.quality() == Quality.OK;
    return decision.label();
  }

  @Override
  public boolean clean() {
    return clean;
  }

  @Override
  public void settle() {
    decoder.settle();
  }

  @Override
  public Parameters parameters() {
    return decoder.model().classifier();
  }
}
