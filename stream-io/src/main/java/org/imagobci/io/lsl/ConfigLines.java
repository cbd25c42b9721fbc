package org.imagobci.io.lsl;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;

/**
 * Reads the text of an {@code lsl_api.cfg} as people write it. liblsl drops the whole file, and
 * falls back to broadcasting, for one line that it cannot read.
 */
final class ConfigLines {
  private static final Pattern COMMENT = Pattern.compile("(?:^|\\h|(?<=[}\\]]))[;#].*");
  private static final Pattern SECTION = Pattern.compile("\\[\\s*([^\\[\\]]*?)\\s*]");
  private static final Pattern SETTING = Pattern.compile("([^=\\[]+?)\\s*=\\s*(.*)");

  private final String origin;
  private final Map<String, String> settings = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Integer> mended = new ArrayList<>();
  private String section = "";
  private int number;

  /**
   * @param origin names the text in messages
   * @throws ImagoException naming the line of a fault
   */
  ConfigLines(String text, String origin) {
    this.origin = origin;
    for (String line : text.lines().toList()) {
      number++;
      if (!read(line)) {
        mended.add(number);
      }
    }
  }

  /** Values by keys such as {@code lab.SessionID}. */
  Map<String, String> settings() {
    return Collections.unmodifiableMap(settings);
  }

  List<String> warnings() {
    return warnings;
  }

  /** The numbers of the lines that liblsl would refuse or read otherwise. */
  List<Integer> mended() {
    return mended;
  }

  /** Returns whether liblsl reads the line in the same way. */
  private boolean read(String line) {
    String meant = COMMENT.matcher(line).replaceFirst("").replaceAll("\\h", " ").strip();
    if (meant.isEmpty()) {
      return line.isBlank() || line.startsWith(";");
    }
    Matcher header = SECTION.matcher(meant);
    if (header.matches()) {
      section = header.group(1) + ".";
      return line.startsWith("[" + header.group(1) + "]");
    }
    Matcher setting = SETTING.matcher(meant);
    if (!setting.matches()) {
      throw fault("found '" + meant + "'; expected [section], Name = value, or a comment");
    }
    String key = ConfigValue.spelling(section + setting.group(1));
    return set(key, setting.group(2))
        && key.equals(section + setting.group(1))
        && meant.equals(line.replace('\t', ' ').strip());
  }

  private boolean set(String key, String written) {
    if (written.isEmpty() || written.equals("\"\"")) {
      return false;
    }
    ConfigValue kind = ConfigValue.of(key);
    if (kind == null) {
      String known = ConfigValue.keyLike(key);
      String advice = known == null ? "" : " Did you mean " + known + "?";
      warnings.add(place() + "liblsl 1.18 has no setting " + key + "." + advice);
    }
    String value = kind == null ? written : kind.mend(written);
    if (kind != null && !kind.accepts(value)) {
      throw fault(key + " is '" + written + "'; expected " + kind.expected());
    }
    String earlier = settings.put(key, value);
    if (earlier != null && !earlier.equals(value)) {
      throw fault(key + " is set twice, to '" + earlier + "' and '" + value + "'; keep one");
    }
    return earlier == null && value.equals(written);
  }

  private ImagoException fault(String what) {
    return new ImagoException(place() + what + ".");
  }

  private String place() {
    return origin + ", line " + number + ": ";
  }
}
