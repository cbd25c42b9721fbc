package org.imagobci.server.session;

/** The streams of text that a recording holds beside the signal. */
enum Track {
  MARKERS("Markers"),
  DECISIONS("Decisions"),
  COMMANDS("Commands");

  private final String type;

  Track(String type) {
    this.type = type;
  }

  String type() {
    return type;
  }
}
