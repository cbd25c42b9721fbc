package org.imagobci.server.settings;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.imagobci.calibration.calibrate.Decoders;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.Profile;
import org.imagobci.server.people.PersonId;
import org.imagobci.server.people.Refits;

/** What the text of a setting's value must look like. */
enum Form {
  TEXT("some text", text -> !text.isBlank()),
  LIST("a list of names", text -> !text.isBlank()),
  PATH("a path", Form::isPath),
  SWITCH("true or false", text -> text.matches("(?i)true|false")),
  ADAPT("none, recenter or supervised", text -> text.matches("(?i)none|recenter|supervised")),
  COMMANDS("auto, cued or self-paced", text -> text.matches("(?i)auto|cued|self-paced")),
  PROFILE("one of " + String.join(", ", Profile.ids()), text -> passes(() -> Profile.named(text))),
  PERSON(
      "an ID of 1 to 40 letters, digits, dots, hyphens or underscores",
      text -> passes(() -> PersonId.check(text))),
  REFIT(
      "off or one of " + String.join(", ", Decoders.names()),
      text -> passes(() -> Refits.check(text))),
  POSITIVE("a number above 0, with a point for decimals", Form::isPositive),
  PORT("a port from 0 to 65534", text -> isBetween(text, 0, 65534)),
  ADDRESSES("HOST:PORT, as in 127.0.0.1:9000", Form::isAddress);

  private final String expected;
  private final Predicate<String> test;

  Form(String expected, Predicate<String> test) {
    this.expected = expected;
    this.test = test;
  }

  String expected() {
    return expected;
  }

  boolean accepts(String text) {
    return test.test(text);
  }

  private static boolean isPath(String text) {
    try {
      return !Path.of(text).toString().isBlank();
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static boolean passes(Runnable check) {
    try {
      check.run();
      return true;
    } catch (ImagoException e) {
      return false;
    }
  }

  private static boolean isPositive(String text) {
    return text.matches("\\d{0,9}\\.?\\d{1,20}([eE][-+]?\\d)?") && Double.parseDouble(text) > 0;
  }

  private static boolean isBetween(String text, int least, int most) {
    return text.matches("\\d{1,5}")
        && Integer.parseInt(text) >= least
        && Integer.parseInt(text) <= most;
  }

  private static boolean isAddress(String text) {
    int colon = text.lastIndexOf(':');
    return colon > 0 && isBetween(text.substring(colon + 1), 1, 65535);
  }
}
