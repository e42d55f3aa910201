package dev.sluice.benchmarks.webflux;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sluice.benchmarks.harness.Trial;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32;

/**
 * A number of GET requests over plain sockets. A full HTTP client would take much of the processor
 * from the server that it measures.
 */
final class Requests implements Trial {
  static final int KEYS = 10_000;

  private static final String LENGTH = "content-length:";

  private final int port;
  private final String path;
  private final int connections;
  private final int count;
  private long checksum;

  Requests(int port, String path, int connections, int count) {
    this.port = port;
    this.path = path;
    this.connections = connections;
    this.count = count;
  }

  /** Of all the bodies of the last run, in any order. */
  long checksum() {
    return checksum;
  }

  @Override
  public void prepare() {
    checksum = 0;
  }

  @Override
  public void run() throws InterruptedException, ExecutionException {
    AtomicInteger next = new AtomicInteger();
    Callable<Long> client = () -> converse(next);
    ExecutorService threads = Executors.newFixedThreadPool(connections);
    try {
      for (Future<Long> sum : threads.invokeAll(Collections.nCopies(connections, client))) {
        checksum += sum.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  @Override
  public void check() {
    if (checksum == 0) {
      throw new IllegalStateException("Every body was empty.");
    }
  }

  @Override
  public long units() {
    return count;
  }

  @Override
  public String toString() {
    return path;
  }

  private long converse(AtomicInteger next) throws IOException {
    long sum = 0;
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(30_000);
      InputStream in = new BufferedInputStream(socket.getInputStream());
      for (int n = next.getAndIncrement(); n < count; n = next.getAndIncrement()) {
        String request = "GET " + path + n * 7919L % KEYS + " HTTP/1.1\r\nHost: localhost\r\n\r\n";
        socket.getOutputStream().write(request.getBytes(US_ASCII));
        CRC32 body = new CRC32();
        body.update(in.readNBytes(readHead(in)));
        sum += body.getValue();
      }
    }
    return sum;
  }

  /** Gives the length of the body. */
  private static int readHead(InputStream in) throws IOException {
    String status = readLine(in);
    if (!status.startsWith("HTTP/1.1 200")) {
      throw new IOException(status);
    }
    int length = -1;
    for (String line = readLine(in); !line.isEmpty(); line = readLine(in)) {
      if (line.regionMatches(true, 0, LENGTH, 0, LENGTH.length())) {
        length = Integer.parseInt(line.substring(LENGTH.length()).strip());
      }
    }
    return length;
  }

  private static String readLine(InputStream in) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException();
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }
}
