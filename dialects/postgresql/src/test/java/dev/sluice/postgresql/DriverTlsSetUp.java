package dev.sluice.postgresql;

import reactor.blockhound.BlockHound;
import reactor.blockhound.integration.BlockHoundIntegration;

/** The driver reads files on its event loop while it sets up TLS for a new connection. */
public final class DriverTlsSetUp implements BlockHoundIntegration {
  @Override
  public void applyTo(BlockHound.Builder builder) {
    builder.allowBlockingCallsInside(
        "io.r2dbc.postgresql.client.ReactorNettyClient", "registerSslHandler");
  }
}
