package org.imagobci.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Finds the public recordings. Without them a test is skipped, except in CI, where it fails. */
public final class PublicData {
  private PublicData() {}

  public static Path file(String name) {
    Path folder = Path.of(System.getProperty("imago.recordings")).normalize();
    if (!Boolean.parseBoolean(System.getenv("CI"))) {
      Assumptions.assumeTrue(Files.isDirectory(folder), "no public recordings in " + folder);
    }
    return folder.resolve(name);
  }
}
