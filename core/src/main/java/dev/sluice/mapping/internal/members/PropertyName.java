package dev.sluice.mapping.internal.members;

import dev.sluice.error.MappingException;
import dev.sluice.mapping.Getter;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The property that a {@link Getter} refers to.
 *
 * @param owner the class that the method reference was written on
 * @param name the property's name
 */
public record PropertyName(Class<?> owner, String name) {
  // A method reference has one class per place in the source, so each is examined once.
  private static final ClassValue<AtomicReference<PropertyName>> KNOWN =
      new ClassValue<>() {
        @Override
        protected AtomicReference<PropertyName> computeValue(Class<?> type) {
          return new AtomicReference<>();
        }
      };

  /** Reads the name from a method reference; a lambda is a {@link MappingException}. */
  public static PropertyName of(Getter<?, ?> getter) {
    return KNOWN
        .get(getter.getClass())
        .updateAndGet(known -> known != null ? known : examine(getter));
  }

  private static PropertyName examine(Getter<?, ?> getter) {
    SerializedLambda lambda = describe(getter);
    String method = lambda.getImplMethodName();
    if (method.startsWith("lambda$") || lambda.getCapturedArgCount() > 0) {
      throw notAReference(null);
    }
    Class<?> owner =
        MethodType.fromMethodDescriptorString(
                lambda.getInstantiatedMethodType(), getter.getClass().getClassLoader())
            .parameterType(0);
    return new PropertyName(owner, owner.isRecord() ? method : ofAccessor(method));
  }

  /**
   * {@code getName} and {@code isOpen} name {@code name} and {@code open}; others name themselves.
   */
  public static String ofAccessor(String method) {
    int start = method.startsWith("get") ? 3 : method.startsWith("is") ? 2 : method.length();
    if (start == method.length() || !Character.isUpperCase(method.charAt(start))) {
      return method;
    }
    return Character.toLowerCase(method.charAt(start)) + method.substring(start + 1);
  }

  private static SerializedLambda describe(Getter<?, ?> getter) {
    try {
      Method writeReplace = getter.getClass().getDeclaredMethod("writeReplace");
      return (SerializedLambda) Members.open(writeReplace).invoke(getter);
    } catch (ReflectiveOperationException e) {
      throw notAReference(e);
    }
  }

  private static MappingException notAReference(@Nullable Throwable cause) {
    return new MappingException(
        "A lambda does not name a property. Use a method reference such as Track::name.", cause);
  }
}
