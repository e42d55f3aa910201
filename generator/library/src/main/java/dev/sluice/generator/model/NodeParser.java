package dev.sluice.generator.model;

import static java.util.Objects.requireNonNull;

import dev.sluice.error.SluiceException;
import dev.sluice.generator.domain.Findings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UnsupportedEncodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads one file into nodes, and reports the elements and attributes that have no place in it. */
final class NodeParser extends DefaultHandler {
  /** The attributes whose spaces count. */
  private static final Set<String> VERBATIM = Set.of("code", "display", "comment");

  private final Path file;
  private final Findings findings;
  private final Deque<Node> open = new ArrayDeque<>();
  private @Nullable Locator locator;
  private @Nullable Node root;

  /** How deep the parser is within an element that was refused. */
  private int skipped;

  private NodeParser(Path file, Findings findings) {
    this.file = file;
    this.findings = findings;
  }

  /** The file's root, unless it has none that can be used. */
  static Optional<Node> parse(Path file, Findings findings) throws IOException {
    NodeParser handler = new NodeParser(file, findings);
    try (InputStream bytes = Files.newInputStream(file)) {
      SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(bytes, handler);
      return Optional.ofNullable(handler.root);
    } catch (SAXParseException e) {
      findings.fault(
          new Place(file, Math.max(1, e.getLineNumber()))
              + ": The file is not XML that can be read. "
              + e.getMessage());
    } catch (UnsupportedEncodingException e) {
      findings.fault(
          new Place(file, 1)
              + ": The file declares an encoding that Java does not know. Save it as UTF-8.");
    } catch (SAXException | ParserConfigurationException e) {
      throw new SluiceException("The JDK's XML parser failed on " + file + ".", e);
    }
    return Optional.empty();
  }

  @Override
  public void setDocumentLocator(Locator locator) {
    this.locator = locator;
  }

  @Override
  public void startElement(String namespace, String name, String qualified, Attributes attributes) {
    Node parent = open.peek();
    List<String> allowed = parent == null ? List.of(Tag.FAMILY.spelling) : parent.tag.children;
    if (skipped > 0 || !allowed.contains(name)) {
      if (skipped++ == 0) {
        findings.fault(
            "%s: <%s> cannot stand %s, which takes %s."
                .formatted(
                    here(),
                    qualified,
                    parent == null ? "at the root" : "in " + parent,
                    allowed.isEmpty() ? "no elements" : String.join(", ", allowed)));
      }
      return;
    }
    Node node = node(Tag.spelled(name), attributes);
    open.push(node);
    if (parent == null) {
      root = node;
    } else if (node.name().isEmpty()) {
      node.fault("needs the attribute " + node.tag.identity() + ".");
    } else {
      Node other = parent.children.putIfAbsent(node.toString(), node);
      if (other != null) {
        node.fault("is already on line " + other.place.line() + ". Keep one, or rename it.");
      }
    }
  }

  @Override
  public void endElement(String namespace, String name, String qualified) {
    if (skipped > 0) {
      skipped--;
    } else {
      open.pop();
    }
  }

  @Override
  public void characters(char[] text, int start, int length) {
    if (skipped == 0 && !new String(text, start, length).isBlank()) {
      open.element().fault("holds text. Put it in a comment attribute.");
    }
  }

  private Node node(Tag tag, Attributes attributes) {
    Node node = new Node(tag, here(), findings);
    List<String> unknown = new ArrayList<>();
    for (int i = 0; i < attributes.getLength(); i++) {
      String name = attributes.getQName(i);
      String text =
          VERBATIM.contains(name) ? attributes.getValue(i) : attributes.getValue(i).strip();
      if (tag.attributes().contains(name)) {
        node.values.put(name, new Node.Value(text, node.place, text, List.of()));
      } else if (!attributes.getURI(i).equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
        unknown.add(name);
      }
    }
    unknown.forEach(
        name ->
            node.fault(
                "has the attribute %s. It takes %s."
                    .formatted(name, String.join(", ", tag.attributes()))));
    return node;
  }

  private Place here() {
    return new Place(file, requireNonNull(locator).getLineNumber());
  }
}
