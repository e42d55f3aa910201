package dev.sluice.documents.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Converter;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

@NullUnmarked
class DomConverterTest {
  private static final Converter<Document, String> DOM = Xml.domConverter();

  private static Document changed(Consumer<Element> change) {
    Document document = DOM.load("<a/>");
    change.accept(document.getDocumentElement());
    return document;
  }

  private static Document nested(int levels) {
    return changed(
        root -> {
          Element parent = root;
          for (int i = 1; i < levels; i++) {
            parent = (Element) parent.appendChild(root.getOwnerDocument().createElement("b"));
          }
        });
  }

  @Test
  void whatCouldNotBeReadBackIsRefusedBeforeItIsWritten() {
    List<Consumer<Element>> spoilers =
        List.of(
            root -> root.setTextContent("page\fbreak"),
            root -> root.setTextContent("half" + (char) 0xD83D),
            root -> root.setAttribute("b", "\0"),
            root -> root.appendChild(root.getOwnerDocument().createComment("a--b")),
            root -> root.appendChild(root.getOwnerDocument().createEntityReference("nbsp")),
            root -> root.appendChild(root.getOwnerDocument().createElement("undeclared:b")),
            root -> root.getOwnerDocument().removeChild(root));
    for (Consumer<Element> spoiler : spoilers) {
      Document document = changed(spoiler);
      assertThatThrownBy(() -> DOM.store(document)).isInstanceOf(InvalidInputException.class);
    }
    for (int levels : List.of(201, 3000)) {
      assertThatThrownBy(() -> DOM.store(nested(levels))).hasMessageContaining("200 levels");
    }
    Document typed = DOM.load("<a/>");
    typed.insertBefore(
        typed.getImplementation().createDocumentType("a", null, null), typed.getFirstChild());
    assertThatThrownBy(() -> DOM.store(typed)).hasMessageContaining("DOCTYPE");
  }

  @Test
  void aDocumentThatWasBuiltInCodeIsWritten() {
    assertThat(DOM.load(DOM.store(nested(200))).getElementsByTagName("b").getLength())
        .isEqualTo(199);
    Document built =
        changed(
            root -> {
              Document owner = root.getOwnerDocument();
              root.setAttributeNS("urn:x", "b", "1\n\t2");
              root.appendChild(owner.createTextNode("é\r"));
              root.appendChild(owner.createTextNode("😀"));
              root.appendChild(owner.createCDATASection("]]>"));
              root.appendChild(owner.createElementNS("urn:y", "y:c"));
              root.appendChild(owner.createComment(" note "));
              root.appendChild(owner.createProcessingInstruction("go", "now"));
            });
    assertThat(DOM.load(DOM.store(built)).getDocumentElement().getTextContent())
        .isEqualTo("é\r😀]]>");
  }
}
