import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.imagobci.server.protocol.AdaptationState;
import org.imagobci.server.protocol.ClientMessage;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.Replies;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.transport.Server;
import org.imagobci.server.transport.ServerSettings;

/**
 * Times the transport alone: from a station's send to a TCP client's read, beside a bare socket.
 * Sends come at a decoder's pace, so caches are cold and threads asleep. Its argument is the number
 * of rounds.
 */
public final class Delivery {
  private static final long HOP_MILLIS = 62;
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String DECISION =
      "{\"type\":\"decision\",\"a\":\"" + "x".repeat(220) + "\"}";

  private interface Send {
    void run() throws IOException;
  }

  /** One way to send, and the clients that it reaches. The last of them is timed. */
  private record Route(
      String name, Send send, BlockingQueue<Long> arrivals, List<SocketChannel> rest) {}

  private Delivery() {}

  public static void main(String[] arguments) throws Exception {
    int rounds = Integer.parseInt(arguments[0]);
    List<Route> routes =
        List.of(
            bare(),
            served("the only client", 1),
            served("the last of 5 clients", 5),
            served("the last of 1000 clients", 1000));
    long[][] arrivals = new long[routes.size()][rounds];
    long[][] calls = new long[routes.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < routes.size(); i++) {
        Route route = routes.get(i);
        Thread.sleep(HOP_MILLIS);
        long start = System.nanoTime();
        route.send().run();
        calls[i][round] = System.nanoTime() - start;
        arrivals[i][round] = route.arrivals().take() - start;
        for (SocketChannel client : route.rest()) {
          readLine(client);
        }
      }
    }
    System.out.println("| reader | median, us | 90th percentile | over bare | sender busy, us |");
    System.out.println("|---|---|---|---|---|");
    for (int i = 0; i < routes.size(); i++) {
      System.out.printf(
          Locale.ROOT,
          "| %s | %.0f | %.0f | %.1fx | %.0f |%n",
          routes.get(i).name(),
          micros(arrivals[i], 0.5),
          micros(arrivals[i], 0.9),
          micros(arrivals[i], 0.5) / micros(arrivals[0], 0.5),
          micros(calls[i], 0.5));
    }
  }

  private static Route bare() throws IOException {
    try (ServerSocketChannel listener = ServerSocketChannel.open()) {
      listener.bind(new InetSocketAddress(LOOPBACK, 0));
      SocketChannel client = SocketChannel.open(listener.getLocalAddress());
      SocketChannel sender = listener.accept().setOption(StandardSocketOptions.TCP_NODELAY, true);
      byte[] line = (DECISION + "\n").getBytes(StandardCharsets.UTF_8);
      Send send = () -> sender.write(ByteBuffer.wrap(line));
      return new Route("a bare socket", send, timeArrivals(client), List.of());
    }
  }

  private static Route served(String name, int count) throws IOException {
    Speaker station = new Speaker();
    Server server = Server.start(ServerSettings.loopback(0), List.of(station), List::of);
    List<SocketChannel> clients = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      clients.add(SocketChannel.open(new InetSocketAddress(LOOPBACK, server.port() + 1)));
      readLine(clients.get(i));
    }
    byte[] decision = DECISION.getBytes(StandardCharsets.UTF_8);
    Send send = () -> station.listener.send(decision, MessageKind.DECISION);
    return new Route(name, send, timeArrivals(clients.remove(count - 1)), clients);
  }

  private static BlockingQueue<Long> timeArrivals(SocketChannel client) {
    BlockingQueue<Long> arrivals = new LinkedBlockingQueue<>();
    Thread reader =
        new Thread(
            () -> {
              ByteBuffer line = ByteBuffer.allocateDirect(1024);
              try {
                while (client.read(line.clear()) > 0) {
                  arrivals.add(System.nanoTime());
                }
              } catch (IOException e) {
                System.err.println("A reader failed: " + e);
                System.exit(1);
              }
            });
    reader.setDaemon(true);
    reader.start();
    return arrivals;
  }

  /** One line is under way at a time, and loopback delivers it whole. */
  private static void readLine(SocketChannel client) throws IOException {
    client.read(ByteBuffer.allocate(1024));
  }

  private static double micros(long[] nanos, double quantile) {
    return Arrays.stream(nanos).sorted().toArray()[(int) (quantile * nanos.length)] / 1e3;
  }

  /** A station that does nothing but send. */
  private static final class Speaker implements StationPort {
    Listener listener;

    @Override
    public String name() {
      return "default";
    }

    @Override
    public boolean decoding() {
      return true;
    }

    @Override
    public Replies.StationState state(int clients) {
      throw new UnsupportedOperationException("The benchmark asks for no state.");
    }

    @Override
    public AdaptationState adaptation() {
      throw new UnsupportedOperationException("The benchmark asks for no metrics.");
    }

    @Override
    public List<byte[]> greeting() {
      return List.of("{\"type\":\"hello\"}".getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void listen(Listener only) {
      listener = only;
    }

    @Override
    public void receive(ClientMessage message, Object connection) {}

    @Override
    public void left(Object connection) {}

    @Override
    public void stopCommands() {}

    @Override
    public Optional<Path> recording(String name) {
      return Optional.empty();
    }

    @Override
    public Optional<Resource> resource(List<String> path, Map<String, String> query) {
      return Optional.empty();
    }

    @Override
    public Counters counters() {
      throw new UnsupportedOperationException("The benchmark asks for no metrics.");
    }
  }
}
