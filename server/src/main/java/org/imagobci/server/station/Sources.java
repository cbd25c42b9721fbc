package org.imagobci.server.station;

import java.util.function.Consumer;
import org.imagobci.io.live.SourceSettings;
import org.imagobci.io.source.SignalSource;

/** Opens a station's signal. */
public interface Sources {
  /**
   * @param warnings takes, on any thread, what the source finds odd after it has connected
   */
  SignalSource open(SourceSettings settings, Consumer<String> warnings);
}
