package org.imagobci.server.station;

import java.nio.file.Path;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.Model;

/**
 * A model that is ready to be handed to the decoding thread, which alone uses its decoder then.
 *
 * @param fingerprint the hash of its file
 * @param resumed whether it goes on from a checkpoint
 */
record LoadedModel(String name, Path file, String fingerprint, Decoder decoder, boolean resumed) {
  Model model() {
    return decoder.model();
  }
}
