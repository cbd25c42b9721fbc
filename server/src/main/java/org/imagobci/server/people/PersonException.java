package org.imagobci.server.people;

import java.nio.file.Path;
import org.imagobci.core.ImagoException;

/** A person is unknown, or their state forbids what was asked. */
final class PersonException extends ImagoException {
  private final boolean unknown;

  private PersonException(String message, boolean unknown) {
    super(message);
    this.unknown = unknown;
  }

  static PersonException unknown(String id, Path folder) {
    return new PersonException("There is no person '" + id + "' in " + folder + ".", true);
  }

  static PersonException conflict(String message) {
    return new PersonException(message, false);
  }

  boolean isUnknown() {
    return unknown;
  }
}
