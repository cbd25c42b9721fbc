package org.imagobci.server.access;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.util.List;
import org.imagobci.core.ImagoException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules alone: nothing here opens a socket. */
class AccessTest {
  @ParameterizedTest
  @CsvSource({
    "0.0.0.0, , , needs a token",
    "::, , , needs a token",
    "192.0.2.1, , listener, needs a token",
    "127.0.0.1, , listener, different token",
    "127.0.0.1, same, same, different token",
    "127.0.0.1, '', , empty",
    "127.0.0.1, two words, , without spaces"
  })
  void refusesTokensThatWouldNotGuard(String host, String token, String listenToken, String words)
      throws Exception {
    InetAddress address = InetAddress.getByName(host);
    String message =
        assertThrows(ImagoException.class, () -> new Tokens(address, token, listenToken))
            .getMessage();
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @CsvSource({
    "operator, OPERATOR",
    "listener, LISTENER",
    "operato, STRANGER",
    "operators, STRANGER",
    "'', STRANGER",
    ", STRANGER"
  })
  void knowsAWholeTokenAlone(String offered, Role role) {
    Tokens tokens = new Tokens(InetAddress.getLoopbackAddress(), "operator", "listener");
    assertEquals(role, tokens.roleOf(offered));
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:8750, true, true",
    "LOCALHOST., true, true",
    "[::1]:8750, true, true",
    "[::1], true, true",
    "192.0.2.1:80, true, true",
    "EEG.example:443, true, true",
    "ward-pc:8750, false, true",
    "ward-pc.local, false, true",
    "localhost.elsewhere.example, false, false",
    "127.0.0.1.elsewhere.example, false, false",
    "'', false, false"
  })
  void answersToNamesThatNoOtherSiteCanHold(String host, boolean open, boolean withToken) {
    assertEquals(open, new Sites(List.of(), List.of("eeg.example"), false).allowsHost(host));
    assertEquals(withToken, new Sites(List.of(), List.of("eeg.example"), true).allowsHost(host));
  }

  @Test
  void matchesOriginsAsBrowsersWriteThem() {
    Sites sites = new Sites(List.of("HTTPS://Game.example:443/"), List.of(), false);
    assertTrue(sites.allowsOrigin("https://game.example", "localhost:8750"));
    assertTrue(sites.allowsOrigin("http://localhost:8750", "localhost:8750"));
    assertFalse(sites.allowsOrigin("http://game.example", "localhost:8750"));
    assertFalse(sites.allowsOrigin("http://localhost:8751", "localhost:8750"));
    assertFalse(sites.allowsOrigin("http://null", null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"*", "game.example", "https://game.example/play", "https://*.example"})
  void refusesASettingThatIsNoOrigin(String setting) {
    assertThrows(ImagoException.class, () -> new Sites(List.of(setting), List.of(), false));
  }
}
