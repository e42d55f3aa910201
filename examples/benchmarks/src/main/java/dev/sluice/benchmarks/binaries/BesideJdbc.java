package dev.sluice.benchmarks.binaries;

import dev.sluice.conformance.LargeValue;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.zip.CRC32;
import reactor.core.publisher.Flux;

/** A program that runs {@link LargeValue}, and then stores the same values with JDBC. */
public final class BesideJdbc {
  private BesideJdbc() {}

  /** Takes a JDBC URL, and then the arguments of {@link LargeValue}. */
  public static void main(String[] args)
      throws SQLException, IOException, NoSuchAlgorithmException {
    LargeValue.main(Arrays.copyOfRange(args, 1, args.length));
    try (Connection connection = DriverManager.getConnection(args[0])) {
      for (String size : List.of(args).subList(2, args.length)) {
        store(connection, Integer.parseInt(size), false);
        store(connection, Integer.parseInt(size), true);
      }
    }
  }

  private static void store(Connection connection, int megabytes, boolean compressible)
      throws SQLException, IOException, NoSuchAlgorithmException {
    long start = System.nanoTime();
    try (PreparedStatement insert =
            connection.prepareStatement("insert into large (content) values (?)");
        InputStream content = stream(LargeValue.content(megabytes, compressible, new CRC32()))) {
      // Without the length, the driver would first copy the stream to a file.
      insert.setBinaryStream(1, content, megabytes * 1_000_000L);
      insert.executeUpdate();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    MessageDigest expected = MessageDigest.getInstance("SHA-256");
    LargeValue.content(megabytes, compressible, new CRC32()).doOnNext(expected::update).blockLast();
    try (Statement statement = connection.createStatement();
        ResultSet stored = statement.executeQuery("delete from large returning sha256(content)")) {
      if (!stored.next() || !Arrays.equals(stored.getBytes(1), expected.digest())) {
        throw new IllegalStateException("JDBC stored another value than it was given.");
      }
    }
    System.out.println(
        "jdbc " + (compressible ? "compressible " : "random ") + megabytes + " MB: " + seconds);
  }

  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing newer.
  private static InputStream stream(Flux<byte[]> content) {
    Iterator<byte[]> pieces = content.toIterable(1).iterator();
    return new SequenceInputStream(
        new Enumeration<InputStream>() {
          @Override
          public boolean hasMoreElements() {
            return pieces.hasNext();
          }

          @Override
          public InputStream nextElement() {
            return new ByteArrayInputStream(pieces.next());
          }
        });
  }
}
