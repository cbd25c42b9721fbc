package org.imagobci.server.transport;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;

/** The pages, from the class path. They hold no data, so they need no token. */
final class Pages {
  private static final String POLICY =
      "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:;"
          + " frame-src 'self' blob:; object-src 'none'; base-uri 'none'; form-action 'self';"
          + " frame-ancestors 'self'";

  /** No dot leads and no separator occurs, so a name cannot leave its folder. */
  private static final Pattern NAME = Pattern.compile("[\\w-][\\w.-]*");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "mjs", "text/javascript; charset=utf-8",
          "json", "application/json",
          "svg", "image/svg+xml",
          "png", "image/png",
          "ico", "image/x-icon",
          "woff2", "font/woff2");

  private static final String UPLOT = uplotFolder();

  private Pages() {}

  static Optional<Reply> at(List<String> path) {
    if (path.isEmpty()) {
      return load("web/index.html");
    }
    if (path.equals(List.of("game")) || path.equals(List.of("people"))) {
      return load("web/" + path.get(0) + ".html");
    }
    if (!path.get(0).equals("static") || !path.stream().allMatch(NAME.asMatchPredicate())) {
      return Optional.empty();
    }
    String name = String.join("/", path.subList(1, path.size()));
    return load(
        name.startsWith("uplot/") ? UPLOT + name.substring("uplot".length()) : "web/" + name);
  }

  private static Optional<Reply> load(String resource) {
    String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1));
    if (type == null) {
      return Optional.empty();
    }
    try (InputStream in = Pages.class.getResourceAsStream("/" + resource)) {
      return in == null
          ? Optional.empty()
          : Optional.of(
              new Reply(200, type, in.readAllBytes(), Map.of("content-security-policy", POLICY)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A WebJar keeps its files under its version, which the pom alone should state. */
  private static String uplotFolder() {
    Properties webJar = new Properties();
    try (InputStream in =
        Pages.class.getResourceAsStream("/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
      if (in != null) {
        webJar.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "META-INF/resources/webjars/uplot/" + webJar.getProperty("version") + "/dist";
  }
}
