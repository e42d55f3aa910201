package dev.sluice.webflux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** The service in a JVM of its own, with 128 MB of heap and so as much direct memory. */
final class SmallShop implements AutoCloseable {
  private static final String LISTENING = "Netty started on port ";

  private final Process process;
  private final URI shop;

  SmallShop(String url) throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+ExitOnOutOfMemoryError",
                "-classpath",
                System.getProperty("java.class.path"),
                Shop.class.getName(),
                "--server.port=0",
                "--logging.level.org.springframework.boot=info",
                "--spring.r2dbc.url=" + url)
            .redirectErrorStream(true)
            .start();
    BufferedReader log = process.inputReader(UTF_8);
    String started = log.lines().filter(line -> line.contains(LISTENING)).findFirst().orElseThrow();
    shop = URI.create(started.replaceFirst(".*" + LISTENING + "(\\d+).*", "http://127.0.0.1:$1"));
    new Thread(() -> log.lines().forEach(System.err::println)).start();
  }

  /** Uploads random bytes, downloads them, and compares the two. */
  boolean returnsIntact(int megabytes) throws IOException {
    var upload = (HttpURLConnection) shop.resolve("/files?name=large").toURL().openConnection();
    upload.setDoOutput(true);
    upload.setRequestProperty("Content-Type", "application/octet-stream");
    upload.setChunkedStreamingMode(1 << 16);
    CRC32 sent = new CRC32();
    try (OutputStream out = new CheckedOutputStream(upload.getOutputStream(), sent)) {
      Random random = new Random(1);
      byte[] piece = new byte[1 << 20];
      for (int i = 0; i < megabytes; i++) {
        random.nextBytes(piece);
        out.write(piece);
      }
    }
    URI stored = shop.resolve(upload.getHeaderField("Location"));
    CRC32 received = new CRC32();
    try (InputStream in = new CheckedInputStream(stored.toURL().openStream(), received)) {
      return in.transferTo(OutputStream.nullOutputStream()) == (long) megabytes << 20
          && received.getValue() == sent.getValue();
    }
  }

  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }
}
