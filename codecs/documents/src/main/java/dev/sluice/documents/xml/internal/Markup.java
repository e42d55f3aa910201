package dev.sluice.documents.xml.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.documents.internal.io.Bytes;
import dev.sluice.error.InvalidInputException;
import dev.sluice.mapping.Binary;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Well-formed text in the making. A {@link Binary} is only noted, and read when it is sent. */
final class Markup {
  private final Charset charset;
  private final @Nullable CharsetEncoder limited;
  private final boolean indented;
  private final StringBuilder text = new StringBuilder();
  private final List<Flux<ByteBuffer>> before = new ArrayList<>();
  private final Deque<QName> open = new ArrayDeque<>();
  private boolean inTag;
  private boolean afterText;
  private boolean knowsNil;
  private int prefixes;

  Markup(Charset charset, boolean indented) {
    this.charset = charset.equals(UTF_16) ? UTF_16BE : charset;
    this.limited = charset.name().startsWith("UTF-") ? null : charset.newEncoder();
    this.indented = indented;
  }

  /** Starts a document, in which nil may be used anywhere. */
  void startDocument(QName root, Charset declared) {
    text.append(declared.equals(UTF_16) ? "\uFEFF" : "");
    text.append("<?xml version=\"1.0\" encoding=\"").append(declared.name()).append("\"?>");
    text.append(indented ? "\n" : "");
    start(root).attribute("xmlns:xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);
    knowsNil = true;
  }

  int depth() {
    return open.size();
  }

  Markup start(String name) {
    return start(new QName(name));
  }

  Markup start(QName name) {
    closeTag();
    String enclosing = open.isEmpty() ? "" : open.element().getNamespaceURI();
    String namespace = XmlNames.namespace(name, enclosing);
    if (!open.isEmpty()) {
      newLine();
    }
    text.append('<').append(writable(name));
    open.push(new QName(namespace, name.getLocalPart()));
    inTag = true;
    prefixes = 0;
    return namespace.equals(enclosing) ? this : attribute("xmlns", namespace);
  }

  Markup attribute(String name, String value) {
    attribute(new QName(name), value);
    return this;
  }

  /** The value is text or a {@link Binary}. */
  void attribute(QName name, Object value) {
    String namespace = name.getNamespaceURI();
    String prefix = namespace.isEmpty() ? "" : "xml:";
    if (!namespace.isEmpty() && !namespace.equals(XMLConstants.XML_NS_URI)) {
      prefix = "n" + ++prefixes + ":";
      attribute("xmlns:n" + prefixes, namespace);
    }
    text.append(' ').append(prefix).append(writable(name)).append("=\"");
    value(value, true);
    text.append('"');
  }

  Markup nil() {
    if (!knowsNil) {
      attribute("xmlns:xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);
    }
    return attribute("xsi:nil", "true");
  }

  /** The value is text or a {@link Binary}. */
  void content(Object value, boolean cdata) {
    closeTag();
    afterText = true;
    if (cdata && value instanceof String plain) {
      cdata(Escapes.escape(plain));
    } else {
      value(value, false);
    }
  }

  Markup end() {
    String name = open.pop().getLocalPart();
    if (!inTag && !afterText) {
      newLine();
    }
    text.append(inTag ? "/>" : "</" + name + ">").append(indented && open.isEmpty() ? "\n" : "");
    inTag = false;
    afterText = false;
    return this;
  }

  /** Gives up all that has been written so far. */
  Flux<ByteBuffer> drain() {
    Flux<ByteBuffer> rest = takeText();
    Flux<ByteBuffer> all =
        before.isEmpty() ? rest : Flux.concat(List.copyOf(before)).concatWith(rest);
    before.clear();
    return all;
  }

  String text() {
    if (!before.isEmpty()) {
      throw new InvalidInputException(
          "A Binary is a stream, and cannot be formatted as a String. Use write, or declare a byte[].");
    }
    return text.toString();
  }

  private Flux<ByteBuffer> takeText() {
    byte[] bytes = text.toString().getBytes(charset);
    text.setLength(0);
    return bytes.length == 0 ? Flux.empty() : Flux.just(ByteBuffer.wrap(bytes));
  }

  private void value(Object value, boolean inAttribute) {
    if (value instanceof Binary binary) {
      before.add(takeText());
      before.add(
          Bytes.base64(binary)
              .map(
                  ascii -> charset.equals(UTF_8) ? ascii : charset.encode(US_ASCII.decode(ascii))));
    } else {
      Escapes.escape((String) value).codePoints().forEach(c -> character(c, inAttribute));
    }
  }

  private void character(int c, boolean inAttribute) {
    switch (c) {
      case '<' -> text.append("&lt;");
      case '>' -> text.append("&gt;");
      case '&' -> text.append("&amp;");
      case '"' -> text.append(inAttribute ? "&quot;" : "\"");
      default -> {
        if (needsNumber(c) || (inAttribute && c < ' ')) {
          text.append("&#").append(c).append(';');
        } else {
          text.appendCodePoint(c);
        }
      }
    }
  }

  private void cdata(String value) {
    text.append("<![CDATA[");
    value
        .replace("]]>", "]]]]><![CDATA[>")
        .codePoints()
        .forEach(
            c -> text.append(needsNumber(c) ? "]]>&#" + c + ";<![CDATA[" : Character.toString(c)));
    text.append("]]>");
  }

  /** A parser would turn a bare CR into LF. */
  private boolean needsNumber(int c) {
    return c == '\r' || (c > 127 && limited != null && !limited.canEncode(Character.toString(c)));
  }

  private String writable(QName name) {
    if (limited != null && !limited.canEncode(name.getLocalPart())) {
      throw new InvalidInputException(
          "The name " + name + " cannot be written in " + charset + ". Choose another encoding.");
    }
    return name.getLocalPart();
  }

  private void closeTag() {
    text.append(inTag ? ">" : "");
    inTag = false;
  }

  private void newLine() {
    if (indented) {
      text.append('\n').append("  ".repeat(open.size()));
    }
  }
}
