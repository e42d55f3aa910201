package dev.sluice.documents.xml.internal;

import dev.sluice.mapping.Kind;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamReader;

/** A start tag. Attributes of the XML Schema instance namespace are not among its own. */
record Tag(QName name, Place place, Map<QName, String> attributes, boolean nil) {
  static Tag of(XMLStreamReader event, Place place) {
    int count = event.getAttributeCount();
    Map<QName, String> attributes = count == 0 ? Map.of() : new LinkedHashMap<>();
    boolean nil = false;
    for (int i = 0; i < count; i++) {
      QName name = event.getAttributeName(i);
      String value = event.getAttributeValue(i);
      if (!name.getNamespaceURI().equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
        attributes.put(name, value);
      } else if (name.getLocalPart().equals("nil")) {
        nil = Boolean.TRUE.equals(Scalar.of(Kind.BOOLEAN).parse(value));
      }
    }
    return new Tag(event.getName(), place, attributes, nil);
  }

  String namespace() {
    return name.getNamespaceURI();
  }
}
