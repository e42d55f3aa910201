package dev.sluice.documents.xml.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.documents.BadRecord;
import dev.sluice.documents.internal.Limits;
import dev.sluice.documents.xml.RelationStyle;
import dev.sluice.query.Field;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The options of reading and writing. Only a fresh copy is ever changed. */
public final class XmlOptions {
  public @Nullable RecordPath path;

  /** The name of the class's table, or empty if it has none. */
  public String table = "";

  public boolean strict;
  public @Nullable Consumer<BadRecord> badRecords;
  public Limits limits = Limits.DEFAULT;
  public Charset charset = UTF_8;
  public String root = "records";
  public boolean indented;
  public boolean namesAll;
  public RelationStyle style = RelationStyle.NESTED;
  public Predicate<Object> omitted = object -> false;
  public final List<Field<?, ?>> omittedProperties = new ArrayList<>();
  public final Map<Class<?>, Comparator<Object>> orders = new LinkedHashMap<>();

  public XmlOptions copy() {
    XmlOptions copy = new XmlOptions();
    copy.path = path;
    copy.table = table;
    copy.strict = strict;
    copy.badRecords = badRecords;
    copy.limits = limits;
    copy.charset = charset;
    copy.root = root;
    copy.indented = indented;
    copy.namesAll = namesAll;
    copy.style = style;
    copy.omitted = omitted;
    copy.omittedProperties.addAll(omittedProperties);
    copy.orders.putAll(orders);
    return copy;
  }

  boolean omits(Binding owner, Slot slot) {
    for (Field<?, ?> property : omittedProperties) {
      if (property.owner().orElseThrow().isAssignableFrom(owner.type())
          && slot.isNamed(property.name())) {
        return true;
      }
    }
    return false;
  }
}
