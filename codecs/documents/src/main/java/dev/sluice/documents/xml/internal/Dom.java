package dev.sluice.documents.xml.internal;

import dev.sluice.documents.internal.Limits;
import dev.sluice.error.InvalidInputException;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** The JDK's DOM to and from text. With no DOCTYPE there is nothing to fetch or expand. */
public final class Dom {
  private static final String UNREADABLE =
      "The document could not be read back as it is. It needs a root element, and may hold no control character, entity reference or -- in a comment.";

  private final DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultNSInstance();
  private final TransformerFactory printers = TransformerFactory.newDefaultInstance();

  public Dom() {
    try {
      parsers.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      parsers.setAttribute("jdk.xml.maxElementDepth", "" + Limits.DEFAULT.depth());
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("The JDK's parser lacks a standard feature.", e);
    }
    // The first use reads the JDK's own files, which must not fall to a non-blocking thread.
    format(parse("<a/>"));
  }

  public Document parse(String text) {
    try {
      DocumentBuilder parser = newParser();
      parser.setErrorHandler(new DefaultHandler());
      return parser.parse(new InputSource(new StringReader(text)));
    } catch (SAXParseException e) {
      throw new Place(e.getLineNumber(), e.getColumnNumber())
          .fault(null, "well-formed XML with no DOCTYPE", e);
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new InvalidInputException("The text cannot be read as XML; see the cause.", e);
    }
  }

  /** The text, once it is known to read back as the same document. */
  public String format(Document document) {
    if (document.getDoctype() != null) {
      throw new InvalidInputException(
          "The document has a DOCTYPE, which cannot be stored. Remove that node first.");
    }
    List<Object> content = DomContent.of(document);
    String text = print(document);
    try {
      if (DomContent.of(parse(text)).equals(content)) {
        return text;
      }
    } catch (InvalidInputException e) {
      throw new InvalidInputException(UNREADABLE, e);
    }
    throw new InvalidInputException(UNREADABLE);
  }

  private String print(Document document) {
    StringWriter text = new StringWriter();
    try {
      Transformer printer = newPrinter();
      printer.setOutputProperty(OutputKeys.METHOD, "xml");
      printer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
      printer.transform(new DOMSource(document), new StreamResult(text));
    } catch (TransformerException e) {
      throw new InvalidInputException("The document cannot be written as XML; see the cause.", e);
    }
    return text.toString();
  }

  private synchronized DocumentBuilder newParser() throws ParserConfigurationException {
    return parsers.newDocumentBuilder();
  }

  private synchronized Transformer newPrinter() throws TransformerException {
    return printers.newTransformer();
  }
}
