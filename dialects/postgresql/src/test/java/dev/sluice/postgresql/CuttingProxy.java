package dev.sluice.postgresql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;

/** Forwards a loopback port, and cuts connections at once or at a chosen point of the exchange. */
final class CuttingProxy implements AutoCloseable {
  private enum Point {
    REQUEST,
    ANSWER_TO_REQUEST,
    ANSWER,
    SILENCE
  }

  /** Fires once, on the first piece of traffic that it matches. */
  private record Trap(Point point, Predicate<String> matches) {}

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Link> links = new CopyOnWriteArrayList<>();
  private final AtomicReference<Trap> trap = new AtomicReference<>();
  private final AtomicInteger cuts = new AtomicInteger();
  private final int target;

  CuttingProxy(int target) throws IOException {
    this.target = target;
    background(this::accept);
  }

  String url() {
    return OwnServer.url(listener.getLocalPort());
  }

  /** How many connections it has cut. */
  int cuts() {
    return cuts.get();
  }

  /** Cuts each open connection with an even chance. */
  void cutSome(Random random) {
    links.stream().filter(link -> random.nextBoolean()).forEach(Link::cut);
  }

  /** The next request with that text never reaches the server. */
  void loseRequest(String text) {
    trap.set(new Trap(Point.REQUEST, piece -> piece.contains(text)));
  }

  /** The server runs the next request with that text, but its answer never arrives. */
  void loseAnswerTo(String text) {
    trap.set(new Trap(Point.ANSWER_TO_REQUEST, piece -> piece.contains(text)));
  }

  /** From the next request with that text on, its connection stays open and carries nothing. */
  void fallSilentAt(String text) {
    trap.set(new Trap(Point.SILENCE, piece -> piece.contains(text)));
  }

  void cutAfterSending(long bytes) {
    trap.set(new Trap(Point.REQUEST, after(bytes)));
  }

  void cutAfterReceiving(long bytes) {
    trap.set(new Trap(Point.ANSWER, after(bytes)));
  }

  @Override
  public void close() throws IOException {
    listener.close();
    links.forEach(Link::close);
  }

  private static Predicate<String> after(long bytes) {
    AtomicLong seen = new AtomicLong();
    return piece -> seen.addAndGet(piece.length()) > bytes;
  }

  private boolean springs(Point point, byte[] piece, int length) {
    Trap set = trap.get();
    return set != null
        && set.point == point
        && set.matches.test(new String(piece, 0, length, ISO_8859_1))
        && trap.compareAndSet(set, null);
  }

  private void accept() {
    try {
      while (true) {
        background(new Link(listener.accept())::open);
      }
    } catch (IOException e) {
      if (!listener.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static void background(Runnable work) {
    Thread thread = new Thread(work, "proxy");
    thread.setDaemon(true);
    thread.start();
  }

  private final class Link {
    private final Socket client;
    private final Socket server = new Socket();
    private volatile boolean losesAnswer;
    private volatile boolean silent;

    Link(Socket client) {
      this.client = client;
    }

    void open() {
      try {
        server.connect(new InetSocketAddress(listener.getInetAddress(), target));
        links.add(this);
        background(() -> forward(server, client));
        forward(client, server);
      } catch (IOException serverIsDown) {
        close();
      }
    }

    private void forward(Socket from, Socket to) {
      byte[] piece = new byte[16 << 10];
      try {
        to.setTcpNoDelay(true);
        for (int length; (length = from.getInputStream().read(piece)) >= 0; ) {
          if (silent || (from == client && springs(Point.SILENCE, piece, length))) {
            silent = true;
            continue;
          } else if (from == client && springs(Point.ANSWER_TO_REQUEST, piece, length)) {
            losesAnswer = true;
          } else if (from == client
              ? springs(Point.REQUEST, piece, length)
              : losesAnswer || springs(Point.ANSWER, piece, length)) {
            cut();
            return;
          }
          to.getOutputStream().write(piece, 0, length);
        }
        close();
      } catch (IOException eitherSideLeft) {
        close();
      }
    }

    void cut() {
      if (links.remove(this)) {
        cuts.incrementAndGet();
      }
      close();
    }

    void close() {
      links.remove(this);
      try {
        client.close();
        server.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
