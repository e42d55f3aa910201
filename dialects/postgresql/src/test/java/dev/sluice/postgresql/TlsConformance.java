package dev.sluice.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import dev.sluice.conformance.Conformance;
import dev.sluice.conformance.Fixture;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The suite over TLS. */
@Tag("long")
abstract class TlsConformance extends Conformance {
  private static OwnServer server;

  TlsConformance(String options) {
    super(new OwnBackend(() -> server.url() + "&sslMode=require" + options));
  }

  @BeforeAll
  static void start() throws IOException, IllegalAccessException {
    // The fixture installs BlockHound, which must come before any scheduler has threads.
    MethodHandles.lookup().ensureInitialized(Fixture.class);
    server = OwnServer.startWithTls();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void theConnectionIsEncrypted() {
    try (Database db = Database.connect(server.url() + "&sslMode=require")) {
      assertThat(
              db.sql("select ssl from pg_stat_ssl where pid = pg_backend_pid()")
                  .as(Boolean.class)
                  .one()
                  .block())
          .isTrue();
    }
  }
}
