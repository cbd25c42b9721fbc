package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.interfaces.ECKey;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.imagobci.core.ImagoException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsTest {
  private static final String PASSWORD = "made-for-this-test";

  @TempDir static Path folder;
  private static SSLContext trusting;

  @BeforeAll
  static void makeCertificate() throws Exception {
    Path store = folder.resolve("store.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    List<String> command = new ArrayList<>(List.of(keytool, "-keystore", store.toString()));
    String options = "-genkeypair -keyalg EC -alias imago -dname CN=imago -ext san=ip:127.0.0.1";
    command.addAll(List.of((options + " -storepass " + PASSWORD).split(" ")));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);

    KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
    pem("cert.pem", "CERTIFICATE", keys.getCertificate("imago").getEncoded());
    pem("key.pem", "PRIVATE KEY", keys.getKey("imago", PASSWORD.toCharArray()).getEncoded());
    KeyPairGenerator others = KeyPairGenerator.getInstance("EC");
    others.initialize(((ECKey) keys.getCertificate("imago").getPublicKey()).getParams());
    pem("other.pem", "PRIVATE KEY", others.generateKeyPair().getPrivate().getEncoded());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(keys);
    trusting = SSLContext.getInstance("TLS");
    trusting.init(null, trust.getTrustManagers(), null);
  }

  @Test
  void encryptsAllThreeTransports() throws Exception {
    ScriptedStation station = new ScriptedStation("default");
    HttpClient client =
        HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).sslContext(trusting).build();
    try (Rig rig = new Rig(settings("cert.pem", "key.pem"), station)) {
      String state = rig.server.url() + "v1/stations/default";
      HttpRequest request = HttpRequest.newBuilder(URI.create(state)).build();
      assertEquals(200, client.send(request, HttpResponse.BodyHandlers.ofString()).statusCode());

      Socket socket = trusting.getSocketFactory().createSocket("127.0.0.1", rig.server.port() + 1);
      List<Peer> peers =
          List.of(
              rig.keep(new Peer.Lines(socket)).greeted(),
              rig.keep(new Peer.Frames(client, state.replace("https", "wss") + "/events"))
                  .greeted());
      station.decide(1);
      for (Peer peer : peers) {
        peer.expect("decision");
        peer.send("x".repeat(TransportLimits.MESSAGE_BYTES + 1));
        peer.expectError("too large");
        assertNull(peer.next());
      }
    }
  }

  @Test
  void givesPlainTextNothingButHealthAndAdvice() throws Exception {
    try (Rig rig = new Rig(settings("cert.pem", "key.pem"), new ScriptedStation("default"))) {
      assertEquals(200, rig.get("/healthz").statusCode());
      assertTrue(rig.get("/v1/stations").body().contains("https://"));
      Peer peer = rig.lines();
      peer.send("{\"type\":\"trial-end\"}");
      peer.expectError("TLS");
      assertNull(peer.next());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "cert.pem, , both",
    "cert.pem, absent.pem, absent.pem is missing",
    "key.pem, cert.pem, Expected a PEM certificate",
    "cert.pem, other.pem, its own"
  })
  void refusesToStartOnUnusableFiles(String certificate, String key, String words) {
    String message =
        assertThrows(ImagoException.class, () -> new Rig(settings(certificate, key))).getMessage();
    assertTrue(message.contains(words), message);
  }

  private static ServerSettings settings(String certificate, String key) {
    Path keyFile = key == null ? null : folder.resolve(key);
    return new ServerSettings(
        "127.0.0.1", 0, null, null, folder.resolve(certificate), keyFile, List.of(), List.of());
  }

  private static void pem(String file, String kind, byte[] bytes) throws IOException {
    String body = Base64.getMimeEncoder().encodeToString(bytes);
    Files.writeString(
        folder.resolve(file),
        "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(kind, body, kind));
  }
}
