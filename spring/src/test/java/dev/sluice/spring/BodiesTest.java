package dev.sluice.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.NettyDataBufferFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

class BodiesTest {
  private final List<ByteBuf> pooled =
      IntStream.range(0, 100).mapToObj(n -> Unpooled.buffer().writeByte(n)).toList();
  private final Flux<DataBuffer> body =
      Flux.fromIterable(pooled)
          .map(new NettyDataBufferFactory(UnpooledByteBufAllocator.DEFAULT)::wrap);

  @Test
  void bytesOutliveTheBuffersThatTheyCameIn() {
    List<ByteBuffer> read = Bodies.binary(body).read().collectList().block();

    assertThat(pooled).allMatch(buffer -> buffer.refCnt() == 0);
    assertThat(Bodies.buffers(Flux.fromIterable(read)).map(b -> (int) b.read()).toIterable())
        .containsExactlyElementsOf(IntStream.range(0, 100).boxed().toList());
  }

  @Test
  void cancellingReleasesWhatWasQueued() {
    Sinks.Many<DataBuffer> queued = Sinks.many().unicast().onBackpressureBuffer();
    body.subscribe(buffer -> queued.tryEmitNext(buffer).orThrow());

    assertThat(Bodies.bytes(queued.asFlux()).take(3).count().block()).isEqualTo(3);

    assertThat(pooled).allMatch(buffer -> buffer.refCnt() == 0);
  }
}
