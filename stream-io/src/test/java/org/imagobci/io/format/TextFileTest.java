package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest extends ReaderTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsUnicodeWithOrWithoutItsMark(String encoding) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      TextFile.Content read =
          TextFile.read(save("a", (mark + "name = \"左手\"\r\nb\r").getBytes(encoding)));
      assertEquals("name = \"左手\"\nb\n", read.text());
      assertTrue(read.warning().isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource({"windows-1252, Größe in µV", "windows-1251, воображаемое движение левой руки"})
  void saysWhichCodePageItGuessed(String encoding, String text) throws IOException {
    TextFile.Content read = TextFile.read(save("a", text.getBytes(encoding)));
    assertEquals(text, read.text());
    assertTrue(read.warning().orElseThrow().contains(encoding));
  }

  @Test
  void refusesWhatIsNotText() {
    assertRefused("not a text file", () -> TextFile.read(save("a", Samples.gdf(1.25, 769))));
  }
}
