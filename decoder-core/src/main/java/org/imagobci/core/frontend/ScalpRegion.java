package org.imagobci.core.frontend;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What an electrode's 10-10 name says about its place. */
enum ScalpRegion {
  /** Over the left hemisphere's hand area, or the right one's. */
  LEFT_MOTOR,
  RIGHT_MOTOR,
  /** Near the muscles of the face, the temples or the neck. */
  OUTER,
  /** Anywhere else, or without such a name. */
  OTHER;

  private static final Pattern NAME =
      Pattern.compile("(?:EEG\\W*)?(FP|AF|F|FC|FT|C|T|CP|TP|P|PO|O|I)(Z|10|[1-9])\\b.*");

  static ScalpRegion of(String label) {
    Matcher name = NAME.matcher(label.strip().toUpperCase(Locale.ROOT));
    if (!name.matches()) {
      return OTHER;
    }
    int number = name.group(2).equals("Z") ? 0 : Integer.parseInt(name.group(2));
    if (number > 4 || !name.group(1).matches("FC|C|CP|P")) {
      return OUTER;
    }
    if (number == 0 || name.group(1).equals("P")) {
      return OTHER;
    }
    return number % 2 == 1 ? LEFT_MOTOR : RIGHT_MOTOR;
  }
}
