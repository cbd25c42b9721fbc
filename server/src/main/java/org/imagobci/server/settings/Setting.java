package org.imagobci.server.settings;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Every setting of the service. Each is both a flag of {@code serve} and a key of imago.toml. */
public enum Setting {
  MODEL(Form.PATH, "MODEL", "A model's file, or starter. Without one, waits for a calibration."),
  CLASSES(Form.LIST, "NAME[=CODE]", "The starter's classes: two of left, right and rest."),
  PRIOR(Form.PATH, "FILE", "A clinic's own prior, for the starter and guided calibrations."),
  PERSON(Form.PERSON, "ID", "Who wears the cap at the start. Default: nobody."),
  STREAM(Form.TEXT, "NAME", "The LSL stream of EEG. Default: the only one in sight."),
  MARKERS(Form.TEXT, "NAME", "The LSL stream of cues."),
  PROFILE(Form.PROFILE, "NAME", "The amplifier's profile. Default: recognised from the stream."),
  MONTAGE(Form.LIST, "LABEL", "The EEG channels' labels in order, for a stream that has none."),
  SCALE(Form.POSITIVE, "UV", "Microvolts a count, for a stream of integers that states none."),
  ADAPT(Form.ADAPT, "MODE", "none, recenter (default) or supervised."),
  COMMANDS(Form.COMMANDS, "MODE", "auto (default), cued or self-paced."),
  FALSE_COMMANDS(Form.POSITIVE, "N", "False commands a minute at rest. Default: the model's."),
  BUDGET_MS(Form.POSITIVE, "N", "A slower decision is late and fires no command. Default: 20."),
  RECORD(Form.SWITCH, "", "Record each run as XDF. Default: on."),
  LSL_OUTPUT(Form.SWITCH, "", "Publish probabilities and commands as LSL streams."),
  OSC(Form.ADDRESSES, "HOST:PORT", "Send probabilities and commands there as OSC over UDP."),
  DATA(Form.PATH, "DIR", "For recordings, models and checkpoints. Default: imago-data."),
  REFIT(Form.REFIT, "DECODER", "Refits each person between sessions; or off. Default: auto."),
  HOST(Form.TEXT, "H", "The address to listen on. Default: 127.0.0.1; others need a token."),
  PORT(Form.PORT, "P", "HTTP and WebSocket on P, JSON lines on P+1. Default: 8750."),
  TOKEN(Form.TEXT, "SECRET", "What clients must show. Also read from IMAGO_TOKEN."),
  TOKEN_FILE(Form.PATH, "FILE", "A file that holds the token."),
  LISTEN_TOKEN(Form.TEXT, "SECRET", "A token that can only listen. Also IMAGO_LISTEN_TOKEN."),
  LISTEN_TOKEN_FILE(Form.PATH, "FILE", "A file that holds the listen token."),
  TLS_CERT(Form.PATH, "FILE", "A PEM certificate chain; turns TLS on."),
  TLS_KEY(Form.PATH, "FILE", "The certificate's PEM private key."),
  ALLOW_ORIGIN(Form.LIST, "ORIGIN", "A web origin whose pages may use the service."),
  ALLOW_HOST(Form.LIST, "NAME", "A host name under which clients may reach the service.");

  private final Form form;
  private final String placeholder;
  private final String help;

  Setting(Form form, String placeholder, String help) {
    this.form = form;
    this.placeholder = placeholder;
    this.help = help;
  }

  static Optional<Setting> named(String key) {
    return Arrays.stream(values()).filter(setting -> setting.key().equals(key)).findFirst();
  }

  /** The key in imago.toml; the flag is the same after two dashes. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String placeholder() {
    return placeholder;
  }

  public String help() {
    return help;
  }

  /** Whether it is on or off, and has the opposite {@code no-KEY}. */
  public boolean isSwitch() {
    return form == Form.SWITCH;
  }

  /** Whether it takes several values. */
  public boolean isList() {
    return form == Form.LIST || form == Form.ADDRESSES;
  }

  Form form() {
    return form;
  }

  /** Those up to {@link #DATA} may differ from station to station. */
  boolean ofStation() {
    return compareTo(DATA) <= 0;
  }
}
