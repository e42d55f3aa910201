package dev.sluice.mapping.internal.members;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a class file says and reflection does not: the names that debugging information gives to a
 * constructor's parameters, and the members that Kotlin has marked as not null.
 */
final class ClassFile {
  private static final String NOT_NULL = "Lorg/jetbrains/annotations/NotNull;";
  private static final ClassValue<ClassFile> READ =
      new ClassValue<>() {
        @Override
        protected ClassFile computeValue(Class<?> type) {
          return read(type);
        }
      };

  private final Map<Integer, String> texts = new HashMap<>();
  private final Map<String, List<String>> localsByConstructor = new HashMap<>();
  private final Set<String> notNull = new HashSet<>();

  private ClassFile() {}

  /** It says nothing of a class whose file cannot be read. */
  static ClassFile of(Class<?> type) {
    return READ.get(type);
  }

  /** Whether the field, or the method without parameters, of that name is never null. */
  boolean isNotNull(String member) {
    return notNull.contains(member);
  }

  Optional<List<String>> parameterNames(Constructor<?> constructor) {
    String descriptor =
        MethodType.methodType(void.class, constructor.getParameterTypes())
            .toMethodDescriptorString();
    int count = constructor.getParameterCount();
    return Optional.ofNullable(localsByConstructor.get(descriptor))
        .filter(locals -> locals.size() > count)
        .map(locals -> locals.subList(1, count + 1));
  }

  private static ClassFile read(Class<?> type) {
    ClassFile file = new ClassFile();
    try (InputStream bytes =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (bytes != null) {
        file.readClass(over(bytes.readAllBytes()));
      }
      return file;
    } catch (IOException unreadable) {
      return new ClassFile();
    }
  }

  private void readClass(DataInputStream in) throws IOException {
    in.skipNBytes(8); // The magic number and the version.
    for (int index = 1, count = in.readUnsignedShort(); index < count; index++) {
      switch (in.readUnsignedByte()) {
        case 1 -> texts.put(index, in.readUTF());
        case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        case 3, 4, 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4);
        case 5, 6 -> {
          in.skipNBytes(8);
          index++; // A long or a double takes two places.
        }
        default -> throw new IOException("A constant is of no known kind");
      }
    }
    in.skipNBytes(6); // The flags, the class and its superclass.
    in.skipNBytes(2L * in.readUnsignedShort()); // The interfaces.
    readMembers(in);
    readMembers(in);
  }

  private void readMembers(DataInputStream in) throws IOException {
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      in.skipNBytes(2);
      String name = text(in);
      String descriptor = text(in);
      Map<String, DataInputStream> attributes = attributes(in);
      DataInputStream code = attributes.get("Code");
      DataInputStream marks = attributes.get("RuntimeInvisibleAnnotations");
      if (name.equals("<init>") && code != null) {
        localsByConstructor.put(descriptor, locals(code));
      } else if (marks != null
          && (!descriptor.startsWith("(") || descriptor.startsWith("()"))
          && hasNotNull(marks)) {
        notNull.add(name);
      }
    }
  }

  /** The variables that exist from the first instruction on, in the order of their slots. */
  private List<String> locals(DataInputStream code) throws IOException {
    code.skipNBytes(4); // The sizes of the stack and the frame.
    code.skipNBytes(code.readInt());
    code.skipNBytes(8L * code.readUnsignedShort()); // The exception handlers.
    DataInputStream table = attributes(code).get("LocalVariableTable");
    Map<Integer, String> bySlot = new TreeMap<>();
    for (int left = table == null ? 0 : table.readUnsignedShort();
        table != null && left > 0;
        left--) {
      int start = table.readUnsignedShort();
      table.skipNBytes(2);
      String name = text(table);
      table.skipNBytes(2);
      int slot = table.readUnsignedShort();
      if (start == 0) {
        bySlot.put(slot, name);
      }
    }
    return List.copyOf(bySlot.values());
  }

  private boolean hasNotNull(DataInputStream marks) throws IOException {
    boolean found = false;
    for (int left = marks.readUnsignedShort(); left > 0; left--) {
      found |= annotation(marks).equals(NOT_NULL);
    }
    return found;
  }

  /** Reads past an annotation, and gives its type. */
  private String annotation(DataInputStream in) throws IOException {
    String type = text(in);
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      in.skipNBytes(2);
      skipValue(in);
    }
    return type;
  }

  private void skipValue(DataInputStream in) throws IOException {
    switch (in.readUnsignedByte()) {
      case '@' -> annotation(in);
      case 'e' -> in.skipNBytes(4);
      case '[' -> {
        for (int left = in.readUnsignedShort(); left > 0; left--) {
          skipValue(in);
        }
      }
      default -> in.skipNBytes(2);
    }
  }

  private Map<String, DataInputStream> attributes(DataInputStream in) throws IOException {
    Map<String, DataInputStream> attributes = new HashMap<>();
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      attributes.put(text(in), over(in.readNBytes(in.readInt())));
    }
    return attributes;
  }

  private String text(DataInputStream in) throws IOException {
    return texts.getOrDefault(in.readUnsignedShort(), "");
  }

  private static DataInputStream over(byte[] bytes) {
    return new DataInputStream(new ByteArrayInputStream(bytes));
  }
}
