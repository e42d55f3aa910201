package dev.sluice.h2;

import dev.sluice.mapping.SqlType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A range of one large value, as rows of one slice each. */
final class SliceRows implements Link.Rows {
  private static final int SLICE = 64 * 1024;

  private final Link.Rows value;
  private final @Nullable InputStream content;
  private long toSkip;
  private long remaining;
  private byte @Nullable [] slice;

  SliceRows(Link.Rows value, long offset, long length) {
    this.value = value;
    this.content = value.next() ? value.content() : null;
    this.toSkip = offset;
    this.remaining = length;
  }

  @Override
  public boolean next() {
    if (content == null) {
      return false;
    }
    try {
      while (toSkip > 0 && content.read() >= 0) {
        toSkip -= 1 + content.skip(toSkip - 1);
      }
      boolean first = slice == null;
      slice = content.readNBytes((int) Math.min(SLICE, remaining));
      remaining -= slice.length;
      return first || slice.length > 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<String> names() {
    return List.of("slice");
  }

  @Override
  public @Nullable Object get(int index, @Nullable SqlType wanted) {
    return slice;
  }

  @Override
  public @Nullable InputStream content() {
    return content;
  }

  @Override
  public void close() {
    value.close();
  }
}
