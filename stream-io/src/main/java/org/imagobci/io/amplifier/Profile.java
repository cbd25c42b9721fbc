package org.imagobci.io.amplifier;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;

/** A family of amplifiers whose programs describe its streams and files in one way. */
public enum Profile {
  G_USBAMP("g.usbamp", "g\\.?usbamp"),
  G_HIAMP("g.hiamp", "g\\.?hiamp"),
  G_NAUTILUS("g.nautilus", "nautilus|needaccess|^n[abpr]-\\d{4}\\."),
  UNICORN("unicorn", "^un-\\d{4}\\.|unicorn"),
  NEUROSCAN_ACQUIRE("neuroscan-acquire", "neuroscan"),
  NEUROSCAN_ACCESS("neuroscan-access", "neuroscan"),
  BIOSEMI("biosemi", "biosemi"),
  OPENBCI("openbci", "openbci|^obci_"),
  EMOTIV("emotiv", "emotiv"),
  MUSE("muse", "\\bmuse"),
  GENERIC("generic", "");

  private final String id;
  private final Pattern signature;

  Profile(String id, String signature) {
    this.id = id;
    this.signature = Pattern.compile(signature, Pattern.CASE_INSENSITIVE);
  }

  /** The name that users give and see. */
  public String id() {
    return id;
  }

  public static List<String> ids() {
    return Arrays.stream(values()).map(Profile::id).toList();
  }

  /** The profile of this name, whatever its case and punctuation. */
  public static Profile named(String name) {
    for (Profile profile : values()) {
      if (letters(profile.id).equals(letters(name))) {
        return profile;
      }
    }
    throw new ImagoException(
        "There is no amplifier profile '"
            + name
            + "'. Use one of: "
            + String.join(", ", ids())
            + ".");
  }

  boolean signs(StreamFacts stream) {
    return signature.matcher(stream.name()).find() || signature.matcher(stream.sourceId()).find();
  }

  private static String letters(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
  }
}
