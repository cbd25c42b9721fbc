package org.imagobci.calibration.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** A piece of markup. Plain text gets into one only by being escaped. */
public record Html(String markup) {
  public static final Html NOTHING = new Html("");

  /**
   * Fills a template as {@link String#format} does. Numbers and other markup go in as they are, and
   * everything else as text. Attributes must be in double quotes.
   */
  public static Html of(String template, Object... values) {
    return new Html(
        String.format(Locale.ROOT, template, Arrays.stream(values).map(Html::safe).toArray()));
  }

  public static Html join(List<Html> pieces) {
    return new Html(pieces.stream().map(Html::markup).collect(Collectors.joining("\n")));
  }

  /** The same template once for each value. */
  public static Html each(String template, List<?> values) {
    return join(values.stream().map(value -> of(template, value)).toList());
  }

  public static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  private static Object safe(Object value) {
    if (value instanceof Html html) {
      return html.markup;
    }
    return value instanceof Number ? value : StringEscapeUtils.escapeHtml4(value.toString());
  }
}
