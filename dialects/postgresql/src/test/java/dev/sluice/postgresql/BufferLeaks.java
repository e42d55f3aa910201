package dev.sluice.postgresql;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.ResourceLeakDetectorFactory;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** Has Netty track every buffer, and records those that become garbage before they are released. */
public final class BufferLeaks<T> extends ResourceLeakDetector<T> {
  private static final Queue<String> FOUND = new ConcurrentLinkedQueue<>();

  /** For {@link ResourceLeakDetectorFactory}, which a system property points here. */
  public BufferLeaks(Class<?> type, int samplingInterval) {
    super(type, samplingInterval);
  }

  /** The factory also looks for this older form. */
  public BufferLeaks(Class<?> type, int samplingInterval, long unused) {
    this(type, samplingInterval);
  }

  /** The leaks since the last call. Netty looks for them when it allocates after a collection. */
  public static List<String> drain() {
    for (int round = 0; round < 2; round++) {
      System.gc();
      Mono.delay(Duration.ofMillis(20)).block();
      ByteBufAllocator.DEFAULT.directBuffer(1).release();
    }
    return Stream.generate(FOUND::poll).takeWhile(Objects::nonNull).toList();
  }

  @Override
  protected boolean needReport() {
    return true;
  }

  @Override
  protected void reportTracedLeak(String type, String records) {
    FOUND.add(type + records);
  }

  @Override
  protected void reportUntracedLeak(String type) {
    FOUND.add(type);
  }
}
