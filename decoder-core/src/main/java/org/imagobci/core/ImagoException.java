package org.imagobci.core;

/** A failure whose message is for the user: what was found, what was expected and what to do. */
public class ImagoException extends RuntimeException {
  public ImagoException(String message) {
    super(message);
  }

  public ImagoException(String message, Throwable cause) {
    super(message, cause);
  }
}
