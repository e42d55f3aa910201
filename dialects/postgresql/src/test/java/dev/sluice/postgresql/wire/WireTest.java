package dev.sluice.postgresql.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.dialect.Cursor;
import dev.sluice.dialect.Row;
import dev.sluice.dialect.Sql;
import dev.sluice.error.MappingException;
import dev.sluice.postgresql.BufferLeaks;
import dev.sluice.postgresql.cells.BoundValues;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.r2dbc.spi.R2dbcBadGrammarException;
import io.r2dbc.spi.R2dbcException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** Feeds the direct link a server's replies, cut at every byte and damaged, on a mock channel. */
class WireTest {
  private static final int ROWS = 5;
  private static final List<Object> FIRST =
      Arrays.asList(0L, "wörd 0", new BigDecimal("1.5"), null);

  @AfterAll
  static void noBufferLeaks() {
    assertThat(BufferLeaks.drain()).isEmpty();
  }

  @Test
  void aReplyCutAtAnyByteGivesTheSameRows() {
    byte[] reply = reply();
    for (int cut = 0; cut <= reply.length; cut++) {
      assertWhole(new Reading().feed(reply, 0, cut).feed(reply, cut, reply.length));
    }
    Reading byteByByte = new Reading();
    for (int at = 0; at < reply.length; at++) {
      byteByByte.feed(reply, at, at + 1);
    }
    assertWhole(byteByByte);
  }

  @Test
  void aReplyThatEndsAtAnyByteIsAnErrorAndNeverAShortResult() {
    byte[] reply = reply();
    for (int cut = 0; cut < reply.length; cut++) {
      assertThat(new Reading().feed(reply, 0, cut).closed()).isCompletedExceptionally();
    }
  }

  @Test
  void aDamagedReplyAlwaysEndsItsStatement() {
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      byte[] reply = reply();
      for (int damage = random.nextInt(3); damage >= 0; damage--) {
        reply[random.nextInt(reply.length)] =
            (byte) (random.nextBoolean() ? random.nextInt() : 0xFF);
      }
      int cut = random.nextInt(reply.length);
      CompletableFuture<Void> end =
          new Reading().feed(reply, 0, cut).feed(reply, cut, reply.length).closed();

      assertThat(end).as("case %d", i).isDone();
      refused += end.isCompletedExceptionally() ? 1 : 0;
    }
    assertThat(refused).isBetween(1000, 4999);
  }

  private static void assertWhole(Reading reading) {
    assertThat(reading.end).isCompleted();
    assertThat(reading.rows).hasSize(ROWS).startsWith(FIRST);
    assertThat(reading.rows).map(row -> row.get(0)).containsExactly(0L, 1L, 2L, 3L, 4L);
    assertThat(reading.channel.finishAndReleaseAll())
        .as("messages passed on to the driver")
        .isFalse();
  }

  /** The answers to a describe and to a run, which has a notice among its rows. */
  private static byte[] reply() {
    ByteBuffer out = ByteBuffer.allocate(1000);
    message(out, '1', body -> {});
    message(out, 't', body -> body.putShort((short) 0));
    message(
        out,
        'T',
        body -> {
          body.putShort((short) 4);
          for (int type : new int[] {20, 25, 1700, 1007}) {
            body.put((byte) 'c').put((byte) 0).put(new byte[6]).putInt(type).put(new byte[8]);
          }
        });
    message(out, 'Z', body -> body.put((byte) 'I'));
    message(out, '2', body -> {});
    for (long id = 0; id < ROWS; id++) {
      long key = id;
      byte[] word = ("wörd " + id).getBytes(UTF_8);
      message(
          out,
          'D',
          body -> {
            body.putShort((short) 4).putInt(8).putLong(key).putInt(word.length).put(word);
            body.putInt(12).put(HexFormat.of().parseHex("000200000000000100011388"));
            if (key == 0) {
              body.putInt(-1);
            } else {
              body.putInt(28)
                  .putInt(1)
                  .putInt(0)
                  .putInt(23)
                  .putInt(1)
                  .putInt(1)
                  .putInt(4)
                  .putInt(7);
            }
          });
      message(out, 'N', body -> body.put("Mhello\0\0".getBytes(UTF_8)));
    }
    message(out, 'C', body -> body.put("SELECT 5\0".getBytes(UTF_8)));
    message(out, 'Z', body -> body.put((byte) 'I'));
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void message(ByteBuffer out, char type, Consumer<ByteBuffer> body) {
    int start = out.put((byte) type).position();
    body.accept(out.putInt(0));
    out.putInt(start, out.position() - start);
  }

  /** One query, fetched two rows at a time. */
  private static final class Reading {
    final EmbeddedChannel channel =
        new EmbeddedChannel(new LengthFieldBasedFrameDecoder(1 << 20, 1, 4, -4, 0));
    final List<List<Object>> rows = new ArrayList<>();
    final CompletableFuture<Void> end;

    Reading() {
      Cursor cursor =
          new DirectLink(new Wire(channel, new IdleDriver()), sql -> BoundValues.NONE)
              .stream(Sql.of("select"), this::take);
      end = cursor.fetch(2).repeat().takeWhile(more -> more).then().toFuture();
    }

    Reading feed(byte[] reply, int from, int to) {
      channel
          .pipeline()
          .fireChannelRead(
              ByteBufAllocator.DEFAULT.directBuffer().writeBytes(reply, from, to - from));
      channel.releaseOutbound();
      return this;
    }

    CompletableFuture<Void> closed() {
      channel.finishAndReleaseAll();
      return end;
    }

    private void take(Row row) {
      try {
        rows.add(IntStream.range(0, row.names().size()).mapToObj(i -> row.get(i, null)).toList());
      } catch (MappingException unreadable) {
        rows.add(List.of());
      }
    }
  }

  private static final class IdleDriver implements Driver {
    @Override
    public int maxMessageSize() {
      return Integer.MAX_VALUE;
    }

    @Override
    public int cacheSize() {
      return 1;
    }

    @Override
    public boolean inTransaction() {
      return false;
    }

    @Override
    public boolean isIdle() {
      return true;
    }

    @Override
    public Mono<Void> awaitIdle() {
      return Mono.empty();
    }

    @Override
    public R2dbcException show(MessageReader message, String sql) {
      return message.type() == 'E' ? new R2dbcBadGrammarException() : null;
    }
  }
}
