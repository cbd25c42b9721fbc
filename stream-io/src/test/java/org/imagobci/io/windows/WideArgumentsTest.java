package org.imagobci.io.windows;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The part that needs no Windows. acceptance/isolated runs the rest under Wine. */
class WideArgumentsTest {
  @Test
  void expandsWildcardsButNotBracketsOrPatternsOfCues(@TempDir Path folder) throws IOException {
    for (String name : List.of("[a] 2.edf", "[a] 1.edf", "a 3.edf")) {
      Files.createFile(folder.resolve(name));
    }
    String start = folder + File.separator;
    assertEquals(
        List.of(start + "[a] 1.edf", start + "[a] 2.edf"),
        WideArguments.expand(start + "[a]*.edf"));
    for (String word : List.of("left=*", "left=file:" + start + "*.edf", start + "*.bdf", "")) {
      assertEquals(List.of(word), WideArguments.expand(word));
    }
  }
}
