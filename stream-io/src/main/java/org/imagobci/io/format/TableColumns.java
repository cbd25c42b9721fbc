package org.imagobci.io.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.amplifier.Units;
import org.imagobci.io.recording.Channel;

/** What each column of a table holds, by its name and its first cells. */
final class TableColumns {
  /** A column's purpose, with the names that give it away. */
  enum Role {
    EVENT_DATE("event date"),
    EVENT_DURATION("(event )?duration"),
    RATE("sampl(e|ing) ?(rate|frequency)|srate|sfreq|fs"),
    TIME(
        "time:.*|(lsl |unix |elapsed )?(time ?(stamps?)?|date ?time)("
            + " ?(s|sec|seconds|[mun]s))?|t|ts|sec(onds)?|ms|zeit|temps|tiempo|tempo|tijd"),
    EVENT(
        "(event|marker|trigger|stim(ulus|ulation)?|cue|class|label|annotation|condition|target|task)(s|es)?("
            + " ?(id|code|type|name|label|value|channel|\\d{1,2}))?|sti ?\\d*|trig|status|y"),
    UNUSED(
        "|#|n|nr|no|id|row|index|sample("
            + " ?(index|number|no|id))?|epoch|trial|run|block|session|subject|unnamed.*|not"
            + " used\\d*|date"),
    SIGNAL(".*");

    private final Pattern names;

    Role(String names) {
      this.names = Pattern.compile(names, Pattern.DOTALL);
    }
  }

  /** A unit after a name: "C3 (uV)", "C3 [mV]" or "C3_uV". */
  private static final Pattern UNIT =
      Pattern.compile(
          "(.{0,200}?) ?(?:[(\\[\uFF08]([^()\\[\\]]{1,20})[)\\]\uFF09]|[_ /]([mun\u00B5\u03BC]V))");

  private final TableHead head;
  private final MakerTable maker;
  private final List<String> names = new ArrayList<>();
  private final List<String> units = new ArrayList<>();
  private final List<Role> roles = new ArrayList<>();

  TableColumns(TableHead head, MakerTable maker, Findings findings) {
    this.head = head;
    this.maker = maker;
    List<String> header = maker.header().isEmpty() ? head.names() : maker.header();
    int width = header.size();
    if (header.isEmpty()) {
      header = unnamed();
    } else if (maker.header().isEmpty()
        && head.rows().stream().allMatch(row -> TableDialect.filled(row) > width)
        && head.dialect().separator() != ','
        && head.rows().get(0).size() == width + 1) {
      // R's write.table gives its row names no heading.
      add("");
    }
    Limits.atMost(header.size(), Limits.CHANNELS, "columns");
    header.forEach(this::add);
    for (int i = 0; i < roles.size(); i++) {
      checkContent(i, findings);
    }
    if (first(Role.SIGNAL) < 0) {
      throw new ImagoException("none of its columns holds a signal: " + Findings.some(names));
    }
  }

  String format() {
    boolean openVibe = first(Role.EVENT_DATE) >= 0 || names.get(0).startsWith("Time:");
    return openVibe ? "OpenViBE CSV" : maker.format();
  }

  int size() {
    return roles.size();
  }

  /** The first column with this role, or -1. */
  int first(Role role) {
    return roles.indexOf(role);
  }

  int[] all(Role role) {
    return IntStream.range(0, size()).filter(i -> roles.get(i) == role).toArray();
  }

  String name(int column) {
    return names.get(column);
  }

  String unit(int column) {
    return units.get(column);
  }

  List<StoredChannel> signals() {
    List<StoredChannel> signals = new ArrayList<>();
    for (int column : all(Role.SIGNAL)) {
      String name = names.get(column);
      boolean microvolts = maker.known() && unit(column).isEmpty() && Labels.isEeg(name, "");
      signals.add(
          StoredChannel.of(
              signals.size(), name, microvolts ? Channel.MICROVOLTS : unit(column), 1, 0));
    }
    return signals;
  }

  private void add(String heading) {
    Matcher withUnit = UNIT.matcher(heading);
    String name = heading;
    String unit = names.size() < head.units().size() ? head.units().get(names.size()) : "";
    if (withUnit.matches()) {
      String word = withUnit.group(2) != null ? withUnit.group(2) : withUnit.group(3);
      String bare = withUnit.group(1);
      if (Units.toMicrovolts(word).isPresent() || role(bare) != Role.SIGNAL) {
        name = bare;
        unit = word;
      }
    }
    names.add(name);
    units.add(unit.replaceAll("[()\\[\\]]|^-$", ""));
    roles.add(role(name));
  }

  private static Role role(String name) {
    String words = name.toLowerCase(Locale.ROOT).replaceAll("[\\s\u00A0_.-]+", " ").strip();
    return List.of(Role.values()).stream()
        .filter(role -> role.names.matcher(words).matches())
        .findFirst()
        .orElseThrow();
  }

  /** A column of words is the events, unless another is named so. */
  private void checkContent(int column, Findings findings) {
    List<String> cells = head.column(column);
    long filled = TableDialect.filled(cells);
    boolean words = 2 * TableDialect.numbers(cells) < filled;
    boolean unsure =
        filled == 0
            && cells.stream().allMatch(String::isEmpty)
            && !name(column).matches(".*[\\dzZ]");
    Role role = roles.get(column);
    // Where a maker's layout has given the headings, its signals are certain.
    boolean doubtful = maker.known() ? words && !head.names().isEmpty() : words || unsure;
    if (role == Role.SIGNAL && doubtful) {
      if (TableTimes.isClock(cells.get(0))) {
        roles.set(column, Role.TIME);
      } else if (first(Role.EVENT) < 0) {
        roles.set(column, Role.EVENT);
      } else {
        roles.set(column, Role.UNUSED);
        findings.warn(
            "the column " + FileErrors.quote(name(column)) + " holds no numbers, and was left out");
      }
    } else if (role == Role.EVENT
        && name(column).equalsIgnoreCase("y")
        && names.stream().anyMatch("x"::equalsIgnoreCase)) {
      roles.set(column, Role.SIGNAL);
    }
  }

  /** Names for a table without a header. */
  private List<String> unnamed() {
    List<String> row = head.rows().get(0);
    int width = head.width();
    List<String> header = new ArrayList<>();
    int electrode = 0;
    for (int i = 0; i < width; i++) {
      if (i == 0 && isRising(head.numbers(0)) || TableTimes.isStamp(row.get(i))) {
        header.add("time");
      } else if (i == width - 1 && electrode > 0 && holdsCodes(i, electrode)) {
        header.add("marker");
      } else {
        header.add(Labels.placeholder(electrode++));
      }
    }
    return header;
  }

  private static boolean isRising(double[] values) {
    return values.length > 1
        && values[values.length - 1] > values[0]
        && IntStream.range(1, values.length).allMatch(i -> values[i] >= values[i - 1]);
  }

  /**
   * Codes are small whole numbers that seldom change. A column that never does may as well be a
   * dead electrode, unless it follows as many as an amplifier has: 4, 8, 16 and so on.
   */
  private boolean holdsCodes(int column, int electrodes) {
    double[] values = head.numbers(column);
    long changes =
        IntStream.range(1, values.length).filter(i -> values[i] != values[i - 1]).count();
    return values.length > 0
        && Arrays.stream(values)
            .allMatch(value -> value == Math.rint(value) && Math.abs(value) <= 0xFFFF)
        && changes < values.length / 20
        && (changes > 0 || (electrodes >= 4 && Integer.bitCount(electrodes) == 1));
  }
}
