package dev.sluice.webflux;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Database;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.ResourceLeakDetectorFactory;
import io.r2dbc.pool.ConnectionPool;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.blockhound.BlockHound;
import reactor.blockhound.BlockingOperationError;
import reactor.core.publisher.Flux;

/** The service on a loopback port, watched for blocking calls, leaked buffers and connections. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@NullUnmarked
abstract class RunningShop {
  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static final Queue<Object> FAULTS = new ConcurrentLinkedQueue<>();

  static {
    ResourceLeakDetectorFactory.setResourceLeakDetectorFactory(new Leaks());
    BlockHound.builder()
        .loadIntegrations()
        .allowBlockingCallsInside(ClassLoader.class.getName(), "loadClass")
        .blockingMethodCallback(
            method -> {
              BlockingOperationError error = new BlockingOperationError(method);
              FAULTS.add(error);
              throw error;
            })
        .install();
  }

  /** The statements observed while a test has set {@link #observing}. */
  final Queue<Observation.Context> observed = new ConcurrentLinkedQueue<>();

  volatile boolean observing;
  Database db;

  private ConfigurableApplicationContext context;
  private int port;

  abstract String url() throws IOException;

  @BeforeAll
  void start() throws IOException {
    context =
        SpringApplication.run(
            Shop.class,
            "--spring.r2dbc.url=" + url(),
            "--server.port=0",
            "--server.shutdown=immediate",
            "--spring.main.banner-mode=off",
            "--logging.level.root=warn");
    port = context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    db = context.getBean(Database.class);
    context
        .getBean(ObservationRegistry.class)
        .observationConfig()
        .observationHandler(
            new ObservationHandler<>() {
              @Override
              public boolean supportsContext(Observation.Context any) {
                return observing && "sluice.statement".equals(any.getName());
              }

              @Override
              public void onStop(Observation.Context statement) {
                observed.add(statement);
              }
            });
  }

  @BeforeEach
  void empty() {
    observing = false;
    observed.clear();
    db.sql("delete from product").execute().then(db.sql("delete from document").execute()).block();
  }

  @AfterEach
  void nothingIsHeldAndNothingBlocked() {
    awaitConnectionsHeld(0);
    assertThat(FAULTS).isEmpty();
  }

  /** Netty looks for leaks when it allocates after a collection. */
  @AfterAll
  void stopWithNoBufferLeaked() throws InterruptedException {
    context.close();
    for (int round = 0; round < 3; round++) {
      System.gc();
      Thread.sleep(20);
      ByteBufAllocator.DEFAULT.directBuffer(1).release();
    }
    assertThat(FAULTS).isEmpty();
  }

  void awaitConnectionsHeld(int count) {
    var pool = context.getBean(ConnectionPool.class).getMetrics().orElseThrow();
    Flux.interval(Duration.ofMillis(10))
        .filter(tick -> pool.acquiredSize() == count)
        .blockFirst(Duration.ofSeconds(40));
  }

  URI uri(String path) {
    return URI.create("http://127.0.0.1:" + port + path);
  }

  HttpResponse<String> get(String path, String... headers) {
    return send("GET", path, "", headers);
  }

  HttpResponse<String> send(String method, String path, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri(path))
            .method(method, BodyPublishers.ofString(body))
            .header("Content-Type", "application/json");
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return HTTP.sendAsync(request.build(), BodyHandlers.ofString()).join();
  }

  /** A socket on which the head of a request has been sent, for a client that stops halfway. */
  Socket begin(String request, String... headers) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    StringBuilder head = new StringBuilder(request + " HTTP/1.1\r\nHost: localhost\r\n");
    for (String header : headers) {
      head.append(header).append("\r\n");
    }
    socket.getOutputStream().write((head + "\r\n").getBytes(US_ASCII));
    return socket;
  }

  static String header(HttpResponse<?> response, String name) {
    return response.headers().firstValue(name).orElseThrow();
  }

  private static final class Leaks extends ResourceLeakDetectorFactory {
    @Override
    @SuppressWarnings("deprecation") // It is the factory's one abstract method.
    public <T> ResourceLeakDetector<T> newResourceLeakDetector(
        Class<T> resource, int samplingInterval, long unused) {
      return new ResourceLeakDetector<>(resource, samplingInterval) {
        @Override
        protected void reportTracedLeak(String type, String records) {
          FAULTS.add(type + records);
        }

        @Override
        protected void reportUntracedLeak(String type) {
          FAULTS.add(type);
        }
      };
    }
  }
}
