package dev.sluice.h2;

import dev.sluice.Database;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryMetadata;
import java.lang.reflect.Proxy;
import java.util.LinkedHashMap;
import java.util.Map;
import org.reactivestreams.Publisher;

/** H2 beneath a wrapper of the caller's own, where every statement goes through the driver. */
class WrappedH2Backend extends H2Backend {
  @Override
  public String freshUrl() {
    return super.freshUrl() + "?options=DATABASE_TO_LOWER=TRUE";
  }

  @Override
  public ConnectionFactory factory(String url) {
    return new Wrapping((AnchoredFactory) super.factory(url));
  }

  @Override
  public boolean stopsStatements() {
    return false;
  }

  private record Wrapping(AnchoredFactory factory)
      implements ConnectionFactory, io.r2dbc.spi.Closeable {
    @Override
    public Publisher<Connection> create() {
      return factory
          .create()
          .map(
              connection ->
                  (Connection)
                      Proxy.newProxyInstance(
                          getClass().getClassLoader(),
                          new Class<?>[] {Connection.class},
                          (proxy, method, arguments) -> method.invoke(connection, arguments)));
    }

    @Override
    public ConnectionFactoryMetadata getMetadata() {
      return factory.getMetadata();
    }

    @Override
    public Publisher<Void> close() {
      return factory.close();
    }
  }

  /** The driver cannot decode a geometry without the JTS library. */
  @Override
  public Map<String, String> columnTypes(Database db) {
    Map<String, String> types = new LinkedHashMap<>(super.columnTypes(db));
    types.remove("geometry");
    return types;
  }
}
