package org.imagobci.server.people;

import java.util.Locale;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;

/**
 * The rule for a person's ID. An ID that passes is a safe folder name on every system. IDs that
 * differ only in case are one person, as their folders would be on Windows and macOS.
 */
public final class PersonId {
  private static final int LONGEST = 40;
  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9]([\\w.-]*[\\w-])?");
  private static final Pattern DEVICE =
      Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d) *(\\..*)?");

  private PersonId() {}

  /** Returns the ID, or says what is wrong with it. */
  public static String check(String id) {
    if (isValid(id)) {
      return id;
    }
    if (isDevice(id)) {
      throw new ImagoException("The ID '" + id + "' names a device on Windows. Choose another.");
    }
    throw new ImagoException(
        ("An ID has 1 to %d letters (A to Z), digits, dots, hyphens or underscores, begins with a"
                + " letter or digit and does not end with a dot, as in P-017; found '%s'.")
            .formatted(LONGEST, id.length() > LONGEST ? id.substring(0, LONGEST) + "..." : id));
  }

  static boolean isValid(String id) {
    return id.length() <= LONGEST && FORM.matcher(id).matches() && !isDevice(id);
  }

  /** Whether Windows takes a file of this name for a device. */
  static boolean isDevice(String name) {
    return DEVICE.matcher(name).matches();
  }

  /** The same for all spellings of one ID. */
  static String key(String id) {
    return id.toLowerCase(Locale.ROOT);
  }
}
