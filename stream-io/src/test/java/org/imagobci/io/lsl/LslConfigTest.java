package org.imagobci.io.lsl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.imagobci.core.ImagoException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading alone. acceptance/isolated shows that liblsl obeys what it is handed. */
class LslConfigTest {
  private static final Adapters ONLINE = new Adapters(List.of("eth0 192.0.2.1"), Set.of());
  private static final String PLAIN = "; Ward 3\n[lab]\nSessionID = bed#3\nKnownPeers = {a, b}\n";
  private static final String TUNING = "tuning.TimeProbeInterval = 0.02\n";
  private static final String CONTENT =
      "lab.SessionID = bed#3\nlab.KnownPeers = {a, b}\n"
          + TUNING
          + "tuning.MulticastMinRTT = 0.1\n";

  @TempDir private Path folder;

  private LslConfig read(String text, String charset) throws IOException {
    Path file = folder.resolve("lsl_api.cfg");
    return LslConfig.read(Files.write(file, text.getBytes(Charset.forName(charset))).toFile());
  }

  private LslConfig read(String text) throws IOException {
    return read(text, "UTF-8");
  }

  private static void assertMended(LslConfig config) {
    assertEquals(CONTENT, config.content(ONLINE));
    assertTrue(config.warnings().get(0).contains("other LSL programs"), config.warnings().get(0));
  }

  @Test
  void aFileThatLiblslReadsGetsNoWarning() throws IOException {
    for (String text : List.of(PLAIN, PLAIN.replace("\n", "\r\n"), PLAIN.strip())) {
      assertEquals(CONTENT, read(text).content(ONLINE));
      assertEquals(List.of(), read(text).warnings());
    }
    assertEquals(TUNING, read("").content(ONLINE));
    assertEquals("lab.KnownPeers = {}\n" + TUNING, read("[lab]\nKnownPeers = {}").content(ONLINE));
    assertEquals(
        "tuning.TimeProbeInterval = 0.1\n",
        read("[tuning]\nTimeProbeInterval = 0.1").content(ONLINE));
  }

  @Test
  void knowsWhenItsPeersAreAskedSoThatNoSearchEndsSooner() throws IOException {
    assertEquals(0.1, read(PLAIN).peerDelaySeconds());
    assertEquals(0.4, read(PLAIN + "[tuning]\nMulticastMinRTT = 0.4").peerDelaySeconds());
    assertEquals(0.5, read("").peerDelaySeconds());
  }

  @Test
  void readsEveryEncodingAndSaysThatOtherProgramsDoNot() throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      assertMended(read("\uFEFF" + PLAIN.replace("\n", "\r\n"), charset));
    }
    assertMended(read(PLAIN, "UTF-16LE"));
    assertMended(read(PLAIN.replace('\n', '\r')));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Ward 3\n[lab]\nSessionID = bed#3\nKnownPeers = {a, b}",
        "  ; Ward 3\n[lab]\nSessionID = bed#3\nKnownPeers = {a, b}",
        " [ lab ] # ours\nSessionID = bed#3\nKnownPeers = {a, b}",
        "[lab]\nSessionID = bed#3 ; ours\nKnownPeers = {a, b}# two",
        "[lab]\nSessionID\u00A0= bed#3\nKnownPeers = {a, b}",
        "[lab]\nSessionID = bed#3\nKnownPeers = a, b",
        "[LAB]\nsessionid = bed#3\nKnownPeers = {a, b}",
        "[lab]\nSessionID = bed#3\nKnownPeers = {\"a\", \"b\"}",
        "[lab]\nSessionID = bed#3\nKnownPeers = {a, b}\nSessionID = bed#3",
        "[lab]\nSessionID = bed#3\nKnownPeers = {a, b}\n[log]\nfile ="
      })
  void readsWhatWasPlainlyMeant(String text) throws IOException {
    assertMended(read(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [lab                                     | expected [section]
          KnownPeers {a}                           | expected [section]
          = 3                                      | expected [section]
          lab.KnownPeers = {a, b                   | commas
          lab.KnownPeers = {a b}                   | commas
          lab.SessionID = other                    | set twice
          ports.IPv6 = off                         | disable, allow or force
          ports.BasePort = 70000                   | 65535
          multicast.ResolveScope = local           | machine, link
          multicast.MachineAddresses = {localhost} | IP addresses
          multicast.Interfaces = {192.168.1.300}   | IP addresses
          tuning.TimeProbeInterval = 0,064         | a point
          log.level = -4                           | -3 to 9
          """)
  void aFaultStopsWithItsLine(String line, String expected) {
    String message =
        assertThrows(ImagoException.class, () -> read("lab.SessionID = s\n\n" + line)).getMessage();
    assertTrue(message.contains("lsl_api.cfg, line 3: ") && message.contains(expected), message);
  }

  @Test
  void takesTheAddressesOfLiblslsOwnExample() throws IOException {
    String addresses = "{FF31:113D:6FDD:2C17:A643:FFE2:1BD1:3CD2, 224.0.0.183, fe80::1%eth0}";
    assertEquals(List.of(), read("[multicast]\nLinkAddresses = " + addresses).warnings());
  }

  @Test
  void warnsOfASettingThatLiblslPassesOver() throws IOException {
    String warning = read("[ports]\nknownpeers = {a}").warnings().get(0);
    assertTrue(warning.contains("line 2") && warning.contains("KnownPeers under [lab]"), warning);
  }

  @Test
  void namesAdaptersOnlyWhereNeitherTheSystemNorTheUserHasOne() throws IOException {
    Adapters booting = new Adapters(List.of(), Set.of(4));
    assertTrue(read(PLAIN).content(booting).endsWith("{127.0.0.1, 0.0.0.0, ::, fe80::%4}\n"));
    assertFalse(read("[multicast]\nInterfaces = {192.0.2.1}").content(booting).contains("0.0.0.0"));
  }
}
