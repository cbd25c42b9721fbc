package org.imagobci.io.format;

import java.util.List;

/** The event codes for what MAT layouts give as numbers and flags. */
final class MatCodes {
  /** GDF's code for a trial that was marked as spoilt. */
  static final String REJECTED = "1023";

  /** GDF's code for a cue whose class is withheld. */
  static final String UNKNOWN_CUE = "783";

  private MatCodes() {}

  /** The name that a number from 1 stands for, or the number where it has none. */
  static String named(double number, List<String> names) {
    boolean listed = number >= 1 && number <= names.size() && number == Math.rint(number);
    String name = listed ? names.get((int) number - 1) : "";
    return name.isEmpty() ? Numbers.plain(number) : name;
  }
}
