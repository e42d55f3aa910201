package dev.sluice.documents.xml;

import static dev.sluice.documents.xml.Documents.fault;
import static dev.sluice.documents.xml.Documents.read;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NullUnmarked
class EntitiesTest {
  record Note(String text) {}

  private static final Xml<Note> XML = Xml.of(Note.class);

  @Test
  void nothingIsFetchedFromAServer() throws IOException, URISyntaxException {
    try (ServerSocketChannel server = ServerSocketChannel.open()) {
      server
          .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
          .configureBlocking(false);
      String host = server.socket().getInetAddress().getHostAddress();
      String url =
          new URI("http", null, host, server.socket().getLocalPort(), "/note", null, null)
              .toString();
      String external = "<!DOCTYPE Note SYSTEM '" + url + "'><Note text='a'/>";
      assertThat(read(XML, external)).containsExactly(new Note("a"));
      String entity =
          "<!DOCTYPE Note [<!ENTITY e SYSTEM '" + url + "'>]><Note><text>&e;</text></Note>";
      assertThat(fault(XML, entity)).contains("no entity but the five");
      String parameter = "<!DOCTYPE Note [<!ENTITY % p SYSTEM '" + url + "'> %p;]><Note text='a'/>";
      assertThat(read(XML, parameter)).containsExactly(new Note("a"));
      for (String text : List.of(external, entity, parameter)) {
        assertThatThrownBy(() -> Xml.domConverter().load(text)).hasMessageContaining("no DOCTYPE");
      }
      assertThat(server.accept()).isNull();
    }
  }

  @Test
  void nothingIsReadFromAFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("private.txt"), "hidden");
    String text =
        "<!DOCTYPE Note [<!ENTITY e SYSTEM '" + file.toUri() + "'>]><Note><text>&e;</text></Note>";
    assertThat(fault(XML, text)).contains("no entity but the five").doesNotContain("hidden");
  }

  @Test
  void aDoctypeIsPassedOverWhateverItHolds() {
    String prolog =
        "<?style a='>'?><!-- it's <Note/> --><!DOCTYPE Note [<!-- it's > --><!ENTITY e \"]><Note text='b'/>\"><?pi '?>]>\n";
    assertThat(read(XML, prolog + "<Note text='a'/>")).containsExactly(new Note("a"));
    assertThat(fault(XML, prolog)).endsWith("expected a root element.");
  }

  @Test
  void entitiesAreNeverExpanded() {
    String doctype =
        IntStream.range(0, 9)
            .mapToObj(i -> "<!ENTITY e%d '%s'>".formatted(i + 1, ("&e" + i + ";").repeat(10)))
            .collect(joining("", "<!DOCTYPE Note [<!ENTITY e0 'ha'>", "]>"));
    assertThat(fault(XML, doctype + "<Note><text>&e9;</text></Note>"))
        .contains("no entity but the five");
    assertThat(fault(XML, doctype + "<Note text='&e9;'/>")).contains("no entity but the five");
    assertThat(read(XML, doctype + "<Note text='&lt;&#65;'/>")).containsExactly(new Note("<A"));
  }
}
