package org.imagobci.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A client for tests, on the JDK's own sockets and WebSocket. */
interface Peer extends AutoCloseable {
  int PATIENCE_SECONDS = 30;
  ObjectMapper JSON = new ObjectMapper();

  /** The next message, or null once the server has ended the connection. */
  JsonNode next() throws Exception;

  void send(String text) throws IOException;

  @Override
  void close() throws IOException;

  default JsonNode expect(String type) throws Exception {
    JsonNode message = next();
    assertEquals(type, message == null ? "the end" : message.path("type").asText(), "" + message);
    return message;
  }

  default void expectError(String words) throws Exception {
    String message = expect("error").get("message").asText();
    assertTrue(message.contains(words), message);
  }

  default Peer greeted() throws Exception {
    expect("hello");
    expect("status");
    return this;
  }

  /** JSON lines. */
  final class Lines implements Peer {
    final BufferedReader in;
    private final Socket socket;

    Lines(Socket socket) throws IOException {
      this.socket = socket;
      socket.setSoTimeout(PATIENCE_SECONDS * 1000);
      in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }

    @Override
    public JsonNode next() throws IOException {
      String line = in.readLine();
      return line == null ? null : JSON.readTree(line);
    }

    @Override
    public void send(String text) throws IOException {
      socket.getOutputStream().write((text + "\n").getBytes(UTF_8));
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }

  /** WebSocket frames. A pong reads as a message of that type. */
  final class Frames implements Peer, WebSocket.Listener {
    final WebSocket socket;
    volatile int closeCode;
    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final StringBuilder parts = new StringBuilder();

    Frames(HttpClient client, String address, String... headers) {
      WebSocket.Builder builder = client.newWebSocketBuilder();
      for (int i = 0; i < headers.length; i += 2) {
        builder.header(headers[i], headers[i + 1]);
      }
      socket = builder.buildAsync(URI.create(address), this).join();
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      parts.append(part);
      if (last) {
        messages.add(parts.toString());
        parts.setLength(0);
      }
      from.request(1);
      return null;
    }

    @Override
    public CompletionStage<?> onPong(WebSocket from, ByteBuffer payload) {
      return onText(from, "{\"type\":\"pong\",\"text\":\"" + UTF_8.decode(payload) + "\"}", true);
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
      closeCode = code;
      messages.add("");
      return null;
    }

    @Override
    public JsonNode next() throws Exception {
      String text = messages.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      assertTrue(text != null && !text.endsWith("\n"), "Expected a message, not " + text);
      return text.isEmpty() ? null : JSON.readTree(text);
    }

    @Override
    public void send(String text) {
      socket.sendText(text, true).join();
    }

    @Override
    public void close() {
      socket.abort();
    }
  }
}
