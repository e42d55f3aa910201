package dev.sluice.documents.xml.internal;

import dev.sluice.documents.internal.Limits;
import dev.sluice.error.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.w3c.dom.Document;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;

/**
 * What a DOM document says, for comparing it with itself read back. Prefixes, and the way that text
 * is divided among nodes, are left out, since writing may change them.
 */
final class DomContent {
  private static final int MAX_DEPTH = Limits.DEFAULT.depth();

  private final List<Object> items = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  private DomContent() {}

  /** It refuses a document that is too deep to be read back. */
  static List<Object> of(Document document) {
    DomContent content = new DomContent();
    content.children(document, 0);
    return content.items;
  }

  private void children(Node parent, int depth) {
    if (depth > MAX_DEPTH) {
      throw new InvalidInputException(
          "The document has more than %d levels of elements, so it could not be read back."
              .formatted(MAX_DEPTH));
    }
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      switch (node.getNodeType()) {
        case Node.TEXT_NODE, Node.CDATA_SECTION_NODE -> text.append(node.getNodeValue());
        case Node.ELEMENT_NODE -> {
          add(List.of(localName(node), attributes(node.getAttributes())));
          children(node, depth + 1);
          add(List.of());
        }
        default -> add(List.of(node.getNodeName(), String.valueOf(node.getNodeValue()).strip()));
      }
    }
  }

  private void add(Object markup) {
    items.add(text.toString());
    items.add(markup);
    text.setLength(0);
  }

  private static Set<String> attributes(NamedNodeMap nodes) {
    Set<String> attributes = new TreeSet<>();
    for (int i = 0; i < nodes.getLength(); i++) {
      Node node = nodes.item(i);
      if (!(node.getNodeName() + ":").startsWith("xmlns:")) {
        attributes.add(localName(node) + "=" + node.getNodeValue());
      }
    }
    return attributes;
  }

  private static String localName(Node node) {
    return node.getNodeName().substring(node.getNodeName().indexOf(':') + 1);
  }
}
