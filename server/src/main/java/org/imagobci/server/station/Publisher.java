package org.imagobci.server.station;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import org.imagobci.core.decode.Adaptation;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.settings.StationSettings;
import org.jspecify.annotations.Nullable;

/**
 * A station's voice. The decoding thread speaks through it, and any thread may read what was last
 * said. A node that it holds is never changed.
 */
final class Publisher {
  private final StationSettings settings;
  private volatile StationPort.Listener[] listeners = {};
  private volatile Status status = Status.STARTING;
  private volatile ObjectNode setup;
  private volatile @Nullable LoadedModel model;
  private volatile ObjectNode adaptation;
  private volatile @Nullable ObjectNode calibration;
  private volatile List<byte[]> greeting;

  Publisher(StationSettings settings) {
    this.settings = settings;
    setup = Messages.setup(null, settings.budgetMillis());
    adaptation = Messages.noAdaptation(settings.decoder().adapt().word());
    greeting = greeting(settings.name(), setup, status);
  }

  synchronized void listen(StationPort.Listener listener) {
    StationPort.Listener[] more = Arrays.copyOf(listeners, listeners.length + 1);
    more[more.length - 1] = listener;
    listeners = more;
  }

  void send(byte[] message, boolean perishable) {
    for (StationPort.Listener listener : listeners) {
      listener.send(message, perishable);
    }
  }

  void send(ObjectNode message) {
    send(Messages.bytes(message), false);
  }

  /** Tells clients the status if it is new, and says whether it was. */
  boolean status(Status next) {
    if (next.equals(status)) {
      return false;
    }
    status = next;
    greeting = greeting(settings.name(), setup, next);
    send(greeting.get(1), false);
    return true;
  }

  /** Greets every client anew, with the status that the new model begins in. */
  void model(LoadedModel next, Status first) {
    model = next;
    setup = Messages.setup(next.model(), settings.budgetMillis());
    greeting = greeting(settings.name(), setup, first);
    send(greeting.get(0), false);
  }

  /** Notes the state of adaptation, and tells clients if an event led to it. */
  void adaptation(Adaptation now, @Nullable String event) {
    ObjectNode fields = Messages.adaptation(now);
    adaptation = event == null ? fields : fields.put("event", event);
    if (event != null) {
      send(Messages.ofType("adaptation").<ObjectNode>setAll(fields));
    }
  }

  void calibration(ObjectNode message) {
    calibration = message;
    send(message);
  }

  Status status() {
    return status;
  }

  @Nullable LoadedModel model() {
    return model;
  }

  List<byte[]> greeting() {
    return greeting;
  }

  /** The part of the station's state that clients are also told as it changes. */
  ObjectNode state() {
    Status now = status;
    LoadedModel inUse = model;
    ObjectNode state =
        Messages.JSON
            .createObjectNode()
            .put("name", settings.name())
            .put("state", now.state().word())
            .put("reason", now.reason())
            .put("model", inUse == null ? null : inUse.name());
    state.setAll(setup);
    state.set("adaptation", adaptation);
    state.set("calibration", calibration);
    return state.deepCopy();
  }

  private static List<byte[]> greeting(String station, ObjectNode setup, Status status) {
    return List.of(
        Messages.bytes(Messages.hello(station, setup, status)),
        Messages.bytes(Messages.status(status)));
  }
}
