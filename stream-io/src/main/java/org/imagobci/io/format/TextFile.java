package org.imagobci.io.format;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * A text file in whatever encoding an editor or spreadsheet saved it: UTF-8, UTF-16 or UTF-32, with
 * or without a byte-order mark, or a legacy code page, which can only be guessed.
 */
public final class TextFile {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final int BUFFER = 1 << 16;
  private static final Pattern FOREIGN_WORD = Pattern.compile("[\\x80-\\xFF]{3}");

  /** UTF-32LE comes before UTF-16LE, whose mark begins its own. */
  private static final List<Charset> WIDE =
      List.of(
          Charset.forName("UTF-32LE"),
          Charset.forName("UTF-32BE"),
          StandardCharsets.UTF_16LE,
          StandardCharsets.UTF_16BE);

  /** A file's text, without its byte-order mark and with every line ended by {@code \n}. */
  public record Content(String text, Optional<String> warning) {}

  private final Path path;
  private final Charset charset;
  private final boolean guessed;

  private TextFile(Path path, Charset charset, boolean guessed) {
    this.path = path;
    this.charset = charset;
    this.guessed = guessed;
  }

  /**
   * Reads a file of up to 16 MB. The warning is present if the encoding had to be guessed.
   *
   * @throws ImagoException naming the file, if it is missing, too large or not text
   */
  public static Content read(Path path) {
    return FileErrors.naming(
        path,
        () -> {
          Limits.atMost(Files.size(path), Limits.HEADER_BYTES, "bytes of text");
          if (!isText(BinaryFile.head(path))) {
            throw new ImagoException("it is not a text file");
          }
          TextFile file = detect(path);
          return new Content(file.text(), file.warning());
        });
  }

  static TextFile detect(Path path) throws IOException {
    Optional<Charset> wide = wideCharset(BinaryFile.head(path));
    if (wide.isPresent()) {
      return new TextFile(path, wide.get(), false);
    }
    try (Reader strict = Files.newBufferedReader(path)) {
      strict.skip(Long.MAX_VALUE);
      return new TextFile(path, StandardCharsets.UTF_8, false);
    } catch (CharacterCodingException notUtf8) {
      return new TextFile(path, guessCodePage(path), true);
    }
  }

  /** The start of a file as text, good enough to recognise ASCII words by. */
  static String decodeHead(String head) {
    Charset charset = wideCharset(head).orElse(StandardCharsets.UTF_8);
    return new String(head.getBytes(StandardCharsets.ISO_8859_1), charset).replace("\uFEFF", "");
  }

  static boolean isText(String head) {
    long controls =
        decodeHead(head).chars().filter(c -> c < '\t' || (c > '\r' && c < 0x1A)).count();
    return 200 * controls <= head.length();
  }

  /** Without a mark, wide text is known by being mostly ASCII when read so. */
  private static Optional<Charset> wideCharset(String head) {
    byte[] bytes = head.getBytes(StandardCharsets.ISO_8859_1);
    for (Charset charset : WIDE) {
      String mark = new String("\uFEFF".getBytes(charset), StandardCharsets.ISO_8859_1);
      String text = new String(bytes, charset);
      if (head.startsWith(mark)
          || 2 * text.chars().filter(c -> c > 0 && c < 0x80).count() > text.length()) {
        return Optional.of(charset);
      }
    }
    return Optional.empty();
  }

  /**
   * UTF-8 may have a stray byte. Lone accents and unit signs are Western; only whole words tell the
   * detector anything.
   */
  private static Charset guessCodePage(Path path) throws IOException {
    ByteArrayOutputStream sample = new ByteArrayOutputStream();
    try (InputStream in = Files.newInputStream(path)) {
      byte[] block;
      while (sample.size() < BUFFER && (block = in.readNBytes(BUFFER)).length > 0) {
        if (new String(block, StandardCharsets.US_ASCII).indexOf('\uFFFD') >= 0) {
          sample.writeBytes(block);
        }
      }
    }
    String utf8 = sample.toString(StandardCharsets.UTF_8);
    long invalid = utf8.chars().filter(c -> c == '\uFFFD').count();
    if (utf8.chars().filter(c -> c > '~').count() >= 3 * invalid) {
      return StandardCharsets.UTF_8;
    }
    if (!FOREIGN_WORD.matcher(sample.toString(StandardCharsets.ISO_8859_1)).find()) {
      return WESTERN;
    }
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(sample.toByteArray());
    detector.dataEnd();
    String name = detector.getDetectedCharset();
    return name != null && !name.startsWith("UTF") && Charset.isSupported(name)
        ? Charset.forName(name)
        : WESTERN;
  }

  Optional<String> warning() {
    return guessed
        ? Optional.of(
            "The file "
                + name()
                + " is not valid UTF-8 and was read as "
                + charset.name()
                + "; if names look wrong, save it as UTF-8.")
        : Optional.empty();
  }

  String name() {
    return Companions.name(path);
  }

  long bytes() throws IOException {
    return Files.size(path);
  }

  /** A reader that stands after the byte-order mark. */
  BufferedReader open() throws IOException {
    BufferedReader reader =
        new BufferedReader(new InputStreamReader(Files.newInputStream(path), charset), BUFFER);
    try {
      reader.mark(1);
      if (reader.read() != '\uFEFF') {
        reader.reset();
      }
    } catch (IOException e) {
      reader.close();
      throw e;
    }
    return reader;
  }

  String text() throws IOException {
    Limits.atMost(bytes(), Limits.HEADER_BYTES, "bytes of text");
    try (Reader reader = open()) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString().replaceAll("\r\r?\n|\r", "\n");
    }
  }

  /** How many lines are not empty. After this, {@code readLine} cannot meet an endless line. */
  long countLines() throws IOException {
    long lines = 0;
    int length = 0;
    char[] block = new char[BUFFER];
    try (Reader reader = open()) {
      for (int count = reader.read(block); count > 0; count = reader.read(block)) {
        for (int i = 0; i < count; i++) {
          if (block[i] == '\n' || block[i] == '\r') {
            length = 0;
          } else if (length++ == 0) {
            lines++;
          }
        }
        Limits.atMost(length, Limits.LINE_CHARACTERS, "characters in a line");
      }
    }
    return lines;
  }
}
