package org.imagobci.io.windows;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A program's arguments as they were typed. Java on Windows receives them in the code page, where
 * other letters have become question marks or lost their accents.
 */
public final class WideArguments {
  private WideArguments() {}

  /** The arguments after {@code -jar FILE} if Java has damaged any, and else those given. */
  public static String[] restore(String[] given) {
    if (!CodePage.IN_USE) {
      return given;
    }
    List<String> words;
    try {
      words = commandLine();
    } catch (LinkageError withoutJna) {
      return given;
    }
    int jar = words.indexOf("-jar");
    List<String> typed = jar < 0 ? List.of() : words.subList(jar + 2, words.size());
    return typed.stream().allMatch(CodePage::holds)
        ? given
        : typed.stream().flatMap(word -> expand(word).stream()).toArray(String[]::new);
  }

  private static List<String> commandLine() {
    NativeFolder.choose();
    NativeLibrary kernel = NativeLibrary.getInstance("kernel32");
    Pointer line = kernel.getFunction("GetCommandLineW").invokePointer(new Object[0]);
    int[] count = new int[1];
    Pointer words =
        NativeLibrary.getInstance("shell32")
            .getFunction("CommandLineToArgvW")
            .invokePointer(new Object[] {line, count});
    List<String> copy = List.of(words.getWideStringArray(0, count[0]));
    kernel.getFunction("LocalFree").invokePointer(new Object[] {words});
    return copy;
  }

  /** The files that a wildcard names, or the word itself. On Windows no shell does this. */
  static List<String> expand(String word) {
    int nameStart = Math.max(word.lastIndexOf('\\'), word.lastIndexOf('/')) + 1;
    String folder = word.substring(0, nameStart);
    String pattern = word.substring(nameStart);
    if (!pattern.contains("*") && !pattern.contains("?")) {
      return List.of(word);
    }
    List<String> files = new ArrayList<>();
    String glob = pattern.replaceAll("[\\[\\]{}]", "\\\\$0");
    try (DirectoryStream<Path> matches = Files.newDirectoryStream(Path.of(folder), glob)) {
      matches.forEach(file -> files.add(folder + file.getFileName()));
    } catch (IOException | InvalidPathException notAFolder) {
      return List.of(word);
    }
    return files.isEmpty() ? List.of(word) : files.stream().sorted().toList();
  }
}
