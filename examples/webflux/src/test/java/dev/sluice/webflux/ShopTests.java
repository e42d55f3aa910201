package dev.sluice.webflux;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.ContentDisposition;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The service as a client sees it, on one database. */
abstract class ShopTests extends RunningShop {
  private static final String TEA = "{\"sku\":\"T1\",\"name\":\"Tea\",\"price\":2.50}";
  private static final String HEADING = "sku,name,price\n";

  abstract String urlForLargeFiles(Path folder);

  @Test
  void aProductIsCreatedReadUpdatedAndDeleted() {
    HttpResponse<String> created = send("POST", "/products", TEA);
    String path = header(created, "Location");
    String tag = header(get(path), "ETag");
    assertThat(created.statusCode()).isEqualTo(201);
    assertThat(get(path, "If-None-Match", tag).statusCode()).isEqualTo(304);

    HttpResponse<String> updated = send("PUT", path, TEA.replace("Tea", "Chai"), "If-Match", tag);
    assertThat(header(updated, "ETag")).isNotEqualTo(tag);
    assertProblem(send("PUT", path, TEA, "If-Match", tag), 409, "changed");
    assertProblem(send("PUT", path, TEA, "If-Match", "soon"), 400, "If-Match");
    assertProblem(send("POST", "/products", TEA), 409, "already exists");
    assertProblem(send("POST", "/products", "{}"), 409, "rule");
    assertThat(get(path).body()).contains("Chai");

    assertThat(send("DELETE", path, "").statusCode()).isEqualTo(204);
    assertProblem(get(path), 404, "not exist");
    assertProblem(send("PUT", path, TEA, "If-Match", tag), 404, "not exist");
    assertProblem(send("DELETE", path, ""), 404, "not exist");
  }

  @Test
  void pagesFollowTheFilterAndSortOfTheQueryString() {
    load(HEADING + lines(0, 10));
    String first = "/products?name=odd&sort=-price&size=2";

    List<Integer> prices = new ArrayList<>();
    for (String path = first; path != null; ) {
      JsonNode page = json(get(path).body());
      page.get("items").forEach(item -> prices.add(item.get("price").asInt()));
      path = page.get("next").isNull() ? null : first + "&page=" + page.get("next").asString();
    }

    assertThat(prices).containsExactly(9, 7, 5, 3, 1);
  }

  @Test
  void aPageOfArticlesHasAllItsPartsFromOneStatement() {
    long[] authors =
        Stream.of("Bo", "Ada")
            .mapToLong(
                name ->
                    id(
                        send(
                            "POST",
                            "/authors",
                            "{\"name\":\"%s\",\"email\":\"%1$s@x\"}".formatted(name))))
            .toArray();
    long last = 0;
    for (int n = 0; n < 23; n++) {
      last =
          id(
              send(
                  "POST",
                  "/articles",
                  "{\"title\":\"A%d\",\"body\":\"\",\"authorId\":%d,\"tags\":[\"t%d\",\"all\"]}"
                      .formatted(n, authors[n % 2], n % 3)));
    }
    send("PUT", "/articles/" + last + "/favourites/7", "");
    send("PUT", "/articles/" + last + "/favourites/8", "");
    observing = true;

    JsonNode page = json(get("/articles?tag=t1&author=Bo&sort=favourites&reader=7").body());

    assertThat(observed).hasSize(1);
    assertThat(page.get("total").asInt()).isEqualTo(4);
    assertThat(page.get("items").get(0))
        .isEqualTo(
            json(
                "{\"id\":%d,\"title\":\"A22\",\"author\":{\"name\":\"Bo\"},\"tags\":[\"all\",\"t1\"],\"favourites\":2,\"favourite\":true}"
                    .formatted(last)));
    assertThat(json(get("/articles?sort=author&page=1").body()).findValuesAsString("title"))
        .containsExactly("A18", "A20", "A22");
    assertThat(json(get("/articles?page=2").body()).get("total").asInt()).isEqualTo(23);
    assertThat(
            json(send("POST", "/authors", "{\"name\":\"Cy\",\"email\":\"Bo@x\"}").body())
                .get("properties"))
        .isEqualTo(json("[\"email\"]"));
  }

  @Test
  void badInputIsA400ThatNamesTheCause() {
    assertProblem(get("/products?sort=colour"), 400, "colour");
    assertProblem(get("/products?price=cheap"), 400, "price");
    assertProblem(get("/products?page=AAAAdamaged"), 400, "token");
    assertProblem(send("POST", "/products", TEA.replace("2.50", "1e30")), 400, "SQLSTATE 2200");
    assertProblem(load(HEADING + "a,b,cheap\n"), 400, "price");

    HttpResponse<String> halfway = load(HEADING + lines(0, 2) + "a,\"never closed,1\n");
    assertProblem(halfway, 400, "quote");
    assertThat(json(halfway.body()).get("done").asInt()).isEqualTo(2);
  }

  @Test
  void aLoadedCatalogueIsExportedAsLines() {
    List<String> progress = load(HEADING + lines(0, 3_000)).body().lines().toList();
    HttpResponse<String> export = get("/catalogue");

    assertThat(json(progress.get(progress.size() - 1)).get("committed").asInt()).isEqualTo(3_000);
    assertThat(header(export, "Content-Type")).startsWith("application/x-ndjson");
    assertThat(export.body().lines().map(line -> json(line).get("sku").asString()))
        .hasSize(3_000)
        .doesNotHaveDuplicates();
  }

  @Test
  void progressArrivesDuringTheUploadAndALateFailureIsItsLastLine() throws IOException {
    assertThat(lastLineAfterFiveRows("a,b,cheap\n")).contains("\"done\":5", "price");
  }

  @Test
  void aLateRefusalByTheDatabaseNamesNothingOfIt() throws IOException {
    assertThat(lastLineAfterFiveRows(lines(0, 1)))
        .contains("repeats an SKU")
        .doesNotContain("SQLSTATE");
  }

  private String lastLineAfterFiveRows(String row) throws IOException {
    byte[] good = (HEADING + lines(0, 5)).getBytes(UTF_8);
    byte[] bad = row.getBytes(UTF_8);
    String length = "Content-Length: " + (good.length + bad.length);
    try (Socket client = begin("POST /catalogue", "Content-Type: text/csv", length)) {
      var answer = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));

      client.getOutputStream().write(good);
      assertThat(answer.lines().filter(line -> line.startsWith("{")).findFirst().orElseThrow())
          .contains("\"committed\":5");
      client.getOutputStream().write(bad);
      return answer.lines().filter(line -> line.startsWith("{")).findFirst().orElseThrow();
    }
  }

  @Test
  void aFileComesBackRawInRangesAsBase64AndAsAHexDump() {
    String path = upload("hello.txt", "Hello, world");

    assertThat(get(path).body()).isEqualTo("Hello, world");
    HttpResponse<String> part = get(path, "Range", "bytes=7-9");
    assertThat(part.statusCode()).isEqualTo(206);
    assertThat(part.body()).isEqualTo("wor");
    assertThat(header(part, "Content-Range")).isEqualTo("bytes 7-9/12");
    assertThat(get(path, "Range", "bytes=-2").body()).isEqualTo("ld");
    assertThat(get(path, "Range", "bytes=12-").statusCode()).isEqualTo(416);
    assertThat(get(path, "Range", "nonsense").body()).isEqualTo("Hello, world");
    assertThat(get(path + "/base64").body()).isEqualTo("SGVsbG8sIHdvcmxk");
    assertThat(get(path + "/hex").body()).contains("48 65 6c 6c 6f", "|Hello, world|");
    assertThat(header(get(upload("empty", "")), "Content-Length")).isEqualTo("0");
    assertProblem(get("/files/0/hex"), 404, "not exist");
  }

  @Test
  void aFileThatIsReplacedAfterItsQueryComesAsOneVersionOrNotAtAll() {
    for (String range : List.of("none", "bytes=1-2", "bytes=-2")) {
      for (String replacement : List.of("", "abc", "abcdef", "abcdefghi")) {
        String path = upload("a", "123456");
        HttpResponse<String> download = get(path + "/replaced?by=" + replacement, "Range", range);
        if (replacement.length() == 6) {
          assertThat(download.body()).isEqualTo(get(path, "Range", range).body()).matches("[a-f]+");
        } else {
          assertProblem(download, 409, "changed");
          assertThat(download.headers().firstValue("Content-Range")).isEmpty();
        }
      }
    }
  }

  @Test
  void aHeadReadsNoContent() {
    String path = upload("a", "123456");
    observing = true;
    assertThat(header(send("HEAD", path, ""), "Content-Length")).isEqualTo("6");
    assertThat(header(send("HEAD", path, "", "Range", "bytes=1-2"), "Content-Range"))
        .isEqualTo("bytes 1-2/6");
    assertThat(observed).as("one query for each request").hasSize(2);
  }

  @Test
  void aFileNameStaysTextInItsHeader() {
    String name = "a\"; b\\\r\nSet-Cookie: c=é.txt";

    HttpResponse<String> download = get(upload(name, "x"));

    assertThat(download.headers().firstValue("Set-Cookie")).isEmpty();
    assertThat(ContentDisposition.parse(header(download, "Content-Disposition")).getFilename())
        .isEqualTo(name);
  }

  @Test
  void aClientThatLeavesMidUploadLeavesNoRow() throws IOException {
    try (Socket client = begin("POST /files?name=half", "Content-Length: " + (8 << 20))) {
      client.getOutputStream().write(new byte[4 << 20]);
      awaitConnectionsHeld(1);
    }

    awaitConnectionsHeld(0);
    assertThat(db.sql("select count(*) from document").as(Long.class).one().block()).isZero();
  }

  @Test
  void aClientThatLeavesMidDownloadLeavesNoConnectionHeld() throws IOException {
    String path = upload("large", "x".repeat(24 << 20));

    try (Socket client = begin("GET " + path)) {
      assertThat(client.getInputStream().readNBytes(1_000)).hasSize(1_000);
      awaitConnectionsHeld(1);
    }

    awaitConnectionsHeld(0);
  }

  @Test
  void aStatementIsObservedUnderItsRequest() {
    observing = true;
    get("/products/1");

    assertThat(observed)
        .singleElement()
        .extracting(statement -> statement.getParentObservation().getContextView().getName())
        .isEqualTo("http.server.requests");
  }

  @Test
  @Tag("long")
  void aFileOf320MegabytesPassesThroughAHeapOf128(@TempDir Path folder) throws Exception {
    try (SmallShop shop = new SmallShop(urlForLargeFiles(folder))) {
      assertThat(shop.returnsIntact(320)).isTrue();
    }
  }

  @Test
  @Tag("long")
  void aCrowdOf256ConnectionsMeetsNoErrorIn30Seconds() {
    load(HEADING + lines(0, 1_000));
    Crowd crowd = new Crowd(uri(""));
    // Jackson fills its caches under a lock, on which two first requests at once would block.
    crowd.visit(1, Duration.ZERO);

    assertThat(crowd.visit(256, Duration.ofSeconds(30)))
        .containsOnlyKeys("POST 201", "GET 200", "PUT 200", "DELETE 204");
  }

  private HttpResponse<String> load(String csv) {
    return send("POST", "/catalogue", csv, "Content-Type", "text/csv");
  }

  private String upload(String name, String content) {
    return header(
        send("POST", "/files?name=" + URLEncoder.encode(name, UTF_8), content), "Location");
  }

  private static String lines(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(n -> "S" + n + (n % 2 == 0 ? ",even," : ",odd,") + n + "\n")
        .collect(joining());
  }

  private static long id(HttpResponse<String> created) {
    return json(created.body()).get("id").asLong();
  }

  private static JsonNode json(String text) {
    return JsonMapper.shared().readTree(text);
  }

  private static void assertProblem(HttpResponse<String> response, int status, String cause) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    assertThat(header(response, "Content-Type")).isEqualTo("application/problem+json");
    assertThat(json(response.body()).get("detail").asString()).contains(cause);
    assertThat(response.body()).doesNotContain("SELECT", "INSERT", "UPDATE", "DELETE");
  }
}
