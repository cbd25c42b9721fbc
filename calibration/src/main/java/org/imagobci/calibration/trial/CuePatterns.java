package org.imagobci.calibration.trial;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Cue codes that stand for many: {@code *} matches anything, and {@code file:GLOB} names files. */
final class CuePatterns {
  private static final String FILE = "file:";

  private CuePatterns() {}

  static boolean namesFiles(String code) {
    return code.startsWith(FILE);
  }

  /** Whether a code with a {@code *} matches a marker's text, in any case. */
  static boolean takesText(String code, String text) {
    return code.indexOf('*') >= 0
        && !namesFiles(code)
        && matches(lower(code), lower(text.strip()), false);
  }

  /** Whether a {@code file:GLOB} code matches a file's name, and its folders if it gives any. */
  static boolean takesFile(String code, Path file) {
    if (!namesFiles(code)) {
      return false;
    }
    List<String> glob = parts(code.substring(FILE.length()));
    List<String> path = parts(file.toAbsolutePath().normalize().toString());
    boolean fits = !glob.isEmpty() && glob.size() <= path.size();
    for (int back = 1; fits && back <= glob.size(); back++) {
      fits = matches(glob.get(glob.size() - back), path.get(path.size() - back), true);
    }
    return fits;
  }

  private static List<String> parts(String path) {
    return Stream.of(lower(path).split("[/\\\\]"))
        .filter(part -> !part.matches("\\.{0,2}"))
        .toList();
  }

  /** Only the last star is ever widened, so no marker can make this slow, as it could a regex. */
  private static boolean matches(String pattern, String text, boolean questionMarks) {
    int at = 0;
    int star = -1;
    int starEnd = 0;
    int read = 0;
    while (read < text.length()) {
      boolean more = at < pattern.length();
      if (more && pattern.charAt(at) == '*') {
        star = at++;
        starEnd = read;
      } else if (more
          && (pattern.charAt(at) == text.charAt(read)
              || (questionMarks && pattern.charAt(at) == '?'))) {
        at++;
        read++;
      } else if (star >= 0) {
        at = star + 1;
        read = ++starEnd;
      } else {
        return false;
      }
    }
    return pattern.substring(at).chars().allMatch(c -> c == '*');
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
