package dev.sluice.webflux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Applications that Spring has processed ahead of time, run on the JVM. */
@Tag("long")
class AheadOfTimeTest {
  private static final String PATH = System.getProperty("java.class.path");

  @TempDir Path work;

  @Test
  void theShopServesWithoutSpringDataAndHasHintsForItsClasses() throws Exception {
    String path =
        Stream.of(PATH.split(File.pathSeparator))
            .filter(entry -> !entry.contains("spring-data"))
            .collect(Collectors.joining(File.pathSeparator));
    Process shop = start(Shop.class, path);
    try {
      Matcher port = Pattern.compile("started on port (\\d+)").matcher("");
      while (!port.reset(log()).find()) {
        assertThat(shop.waitFor(100, TimeUnit.MILLISECONDS)).as(log()).isFalse();
      }
      HttpRequest post =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port.group(1) + "/products"))
              .timeout(Duration.ofSeconds(20))
              .header("Content-Type", "application/json")
              .POST(
                  HttpRequest.BodyPublishers.ofString(
                      "{\"sku\":\"T1\",\"name\":\"Tea\",\"price\":2.5}"))
              .build();
      HttpClient client = HttpClient.newHttpClient();
      assertThat(client.send(post, HttpResponse.BodyHandlers.discarding()).statusCode())
          .isEqualTo(201);
      assertThat(client.send(post, HttpResponse.BodyHandlers.discarding()).statusCode())
          .isEqualTo(409);
    } finally {
      shop.destroyForcibly().waitFor(20, TimeUnit.SECONDS);
    }
    assertThat(log()).contains("AOT-processed");
    assertThat(
            work.resolve("resources/META-INF/native-image/example/app/reachability-metadata.json"))
        .content()
        .contains("Files$Document.class", "ReactorNettyClient$BackendMessageSubscriber");
  }

  @Test
  void aRepositoryAnswers() throws Exception {
    finish(start(dev.sluice.ahead.Counter.class, PATH));
    assertThat(log()).contains("AOT-processed", "red=1");
  }

  private Process start(Class<?> application, String path) throws Exception {
    String classes = work.resolve("classes").toString();
    String all = classes + File.pathSeparator + path;
    Path sources = work.resolve("sources");
    finish(
        run(
            "java",
            "-cp",
            path,
            "org.springframework.boot.SpringApplicationAotProcessor",
            application.getName(),
            sources.toString(),
            work.resolve("resources").toString(),
            classes,
            "example",
            "app"));
    try (Stream<Path> files = Files.walk(sources)) {
      Files.write(
          work.resolve("list"),
          files.map(Path::toString).filter(name -> name.endsWith(".java")).toList());
    }
    finish(run("javac", "-proc:none", "-cp", all, "-d", classes, "@" + work.resolve("list")));
    return run(
        "java",
        "-Dspring.aot.enabled=true",
        "-cp",
        all,
        application.getName(),
        "--server.port=0",
        "--logging.level.root=info");
  }

  private Process run(String... command) throws IOException {
    command[0] = Path.of(System.getProperty("java.home"), "bin", command[0]).toString();
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(work.resolve("log").toFile());
    builder.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    return builder.start();
  }

  private void finish(Process process) throws Exception {
    boolean ended = process.waitFor(90, TimeUnit.SECONDS);
    process.destroyForcibly();
    assertThat(ended && process.exitValue() == 0).as(log()).isTrue();
  }

  private String log() throws IOException {
    return Files.readString(work.resolve("log"));
  }
}
