package dev.sluice.documents.xml.internal;

import dev.sluice.documents.DocumentException;
import java.util.List;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * Decides which elements of one document are records. Where a path ends in {@code *}, the first
 * element there decides: if it is named for the class or table, elements of other names are passed
 * over, and if it is not, an element of another name is refused.
 */
public final class RecordFinder {
  private static final String ONE_NAME = "records of one name";

  private final List<Choice> records;
  private final XmlOptions options;
  private @Nullable Tag first;
  private boolean firstIsOurs;
  private boolean onlyOurs;

  RecordFinder(List<Choice> records, XmlOptions options) {
    this.records = records;
    this.options = options;
  }

  /** Whether an error is the refusal of elements that have different names. */
  public static boolean isMixture(Throwable error) {
    return error instanceof DocumentException fault && fault.expected().startsWith(ONE_NAME);
  }

  /** Whether the last of these open elements is a record. It is {@code bound} to some class. */
  boolean isRecord(List<String> open, Tag tag, boolean bound) {
    RecordPath path = options.path;
    if (path == null) {
      return bound && (open.size() == 2 || (open.size() == 1 && !name(tag).equals(options.root)));
    }
    return path.matches(open) && (!isOpenEnded() || fitsFirst(open, tag, bound));
  }

  /** Passes over the elements of other names from the start. */
  void takeOnlyOurs() {
    onlyOurs = true;
  }

  /** Whether the rest of the document could yet be refused as a mixture. */
  boolean mayBeMixed() {
    return isOpenEnded() && !firstIsOurs;
  }

  /** Whether the path leaves the records' name open. Subtypes are always chosen by name. */
  boolean isOpenEnded() {
    return options.path != null && options.path.endsInAnyName() && records.size() == 1;
  }

  /** Whether an element is named for the class or its table. A row of any table has no class. */
  private boolean isOurs(Tag tag, boolean bound) {
    String element = XmlNames.loose(XmlNames.toColumn(name(tag)));
    String table = XmlNames.loose(options.table);
    return (bound && ((Binding) records.get(0).content).type() != Object[].class)
        || List.of(element, element + "s", element + "es", element.replaceFirst("y$", "ies"))
            .contains(table);
  }

  private boolean fitsFirst(List<String> open, Tag tag, boolean bound) {
    if (onlyOurs) {
      return isOurs(tag, bound);
    } else if (tag.namespace().equals(XMLConstants.W3C_XML_SCHEMA_NS_URI)
        && !bound
        && first == null) {
      // .NET puts the schema of a data set before its rows.
      return false;
    } else if (first == null) {
      first = tag;
      firstIsOurs = isOurs(tag, bound);
      return true;
    } else if (name(tag).equals(name(first))
        || XmlNames.loose(name(tag)).equals(XmlNames.loose(name(first)))) {
      return true;
    } else if (firstIsOurs && !isOurs(tag, bound)) {
      return false;
    }
    String parent = String.join("/", open.subList(0, open.size() - 1));
    throw tag.place()
        .fault(
            null,
            "%s, but there are both <%s> and <%s>. Say which are the records with at(...), as in /%s/%s"
                .formatted(
                    ONE_NAME,
                    name(first),
                    name(tag),
                    parent,
                    name(isOurs(tag, bound) ? tag : first)));
  }

  private static String name(Tag tag) {
    return tag.name().getLocalPart();
  }
}
