package dev.sluice.postgresql.wire;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.util.Attribute;
import io.netty.util.AttributeKey;
import io.netty.util.ReferenceCountUtil;
import io.r2dbc.postgresql.api.PostgresqlConnection;
import io.r2dbc.spi.R2dbcException;
import io.r2dbc.spi.R2dbcNonTransientResourceException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.util.Logger;
import reactor.util.Loggers;

/**
 * Sits in a connection's pipeline in place of the driver's frame decoder. Sluice writes only when
 * the driver awaits nothing, and the server answers in order, so the replies up to the end of
 * Sluice's last exchange are Sluice's, and all others go on to the driver.
 */
final class Wire extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = Loggers.getLogger(Wire.class);
  private static final AttributeKey<Optional<Wire>> KEY = AttributeKey.valueOf(Wire.class, "wire");

  /** Past this many bytes that nobody has asked for, TCP holds the server back. */
  private static final int READ_AHEAD = 128 << 10;

  final Driver driver;
  final PreparedStatements statements;
  private final Channel channel;
  private final MessageReader reader;
  private final Deque<Exchange> sent = new ArrayDeque<>();
  private final Deque<Exchange> unsent = new ArrayDeque<>();
  private final Runnable flush = this::flush;
  private @Nullable ChannelHandlerContext context;
  private @Nullable Throwable failure;
  private boolean reading;
  private boolean flushDue;

  Wire(Channel channel, Driver driver) {
    this.channel = channel;
    this.driver = driver;
    this.statements = new PreparedStatements(driver.cacheSize());
    this.reader = new MessageReader(driver.maxMessageSize());
  }

  /** The wire of a connection, unless it is turned off or the driver is of another version. */
  static Optional<Wire> of(PostgresqlConnection connection) {
    return DriverParts.channelOf(connection)
        .flatMap(
            channel -> {
              Attribute<Optional<Wire>> known = channel.attr(KEY);
              if (known.get() == null && channel.isActive()) {
                known.setIfAbsent(
                    DriverParts.of(connection, channel)
                        .filter(parts -> !parts.compatibilityMode)
                        .map(parts -> new Wire(channel, parts)));
              }
              return Objects.requireNonNullElse(known.get(), Optional.empty());
            });
  }

  static void turnOff(PostgresqlConnection connection) {
    DriverParts.channelOf(connection).ifPresent(channel -> channel.attr(KEY).set(Optional.empty()));
  }

  boolean isOpen() {
    return channel.isActive();
  }

  void onEventLoop(Runnable task) {
    if (channel.eventLoop().inEventLoop()) {
      task.run();
    } else {
      channel.eventLoop().execute(task);
    }
  }

  void send(Exchange exchange) {
    if (unsent.isEmpty() && driver.isIdle()) {
      write(exchange);
    } else if (unsent.add(exchange) && unsent.size() == 1) {
      awaitDriver();
    }
  }

  /** Adds to the last exchange that was sent. */
  void append(Consumer<Messages> messages) {
    ByteBuf out = channel.alloc().ioBuffer();
    messages.accept(new Messages(out));
    channel.writeAndFlush(out).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
  }

  /** Hands out the messages that have arrived, as far as they are wanted. */
  void read() {
    if (reading) {
      return;
    }
    reading = true;
    try {
      while (step()) {
        // Each step may have signalled a subscriber, who may have asked for more.
      }
    } catch (Throwable damaged) {
      fail(
          new R2dbcNonTransientResourceException(
              "The server's reply cannot be read", "08006", damaged));
      abandonAll();
      channel.close().addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    } finally {
      reading = false;
    }
  }

  @Override
  public void handlerAdded(ChannelHandlerContext added) {
    context = added;
  }

  @Override
  public void channelRead(ChannelHandlerContext ignored, Object received) {
    try {
      if (failure == null) {
        reader.append((ByteBuf) received);
      }
    } finally {
      ReferenceCountUtil.release(received);
    }
    read();
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext current) {
    // The driver asks for a read for each message that it wants, and may have been given only part.
    if (sent.isEmpty() && reader.waiting() > 0 && !channel.config().isAutoRead()) {
      current.read();
    }
    current.fireChannelReadComplete();
  }

  @Override
  public void channelInactive(ChannelHandlerContext current) {
    closed();
    current.fireChannelInactive();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext ignored) {
    closed();
  }

  private boolean step() {
    Exchange current = sent.peek();
    if (!reader.hasMessage()) {
      return current != null && awaitMore(current);
    } else if (current == null) {
      ByteBuf frame =
          channel
              .alloc()
              .buffer(reader.length())
              .writeBytes(reader.bytes(), reader.start(), reader.length());
      reader.skip();
      requireNonNull(context).fireChannelRead(frame);
    } else if (reader.type() == 'Z') {
      if (reader.body().get() != 'I' || driver.inTransaction()) {
        driver.show(reader, "");
      }
      reader.skip();
      channel.config().setAutoRead(true);
      end(sent.remove(), null);
    } else if (current.take(reader)) {
      reader.skip();
    } else {
      current.caughtUp();
      if (!current.take(reader)) {
        channel.config().setAutoRead(reader.waiting() < READ_AHEAD);
        return false;
      }
      reader.skip();
    }
    return true;
  }

  private boolean awaitMore(Exchange current) {
    current.caughtUp();
    if (failure != null) {
      abandonAll();
    }
    channel.config().setAutoRead(true);
    return false;
  }

  private void write(Exchange exchange) {
    if (context == null && channel.isActive()) {
      // The decoder passes on whatever part of a message it holds.
      channel.pipeline().replace(LengthFieldBasedFrameDecoder.class, "sluice", this);
    }
    if (failure != null || context == null) {
      end(exchange, lost());
      return;
    }
    ByteBuf out = channel.alloc().ioBuffer();
    try {
      exchange.write(new Messages(out));
    } catch (Throwable e) {
      out.release();
      end(exchange, e);
      return;
    }
    sent.add(exchange);
    channel.write(out).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    if (sent.size() == 1) {
      channel.config().setAutoRead(true);
      channel.flush();
    } else if (!flushDue) {
      // The server is busy anyway, so requests that come together can share a packet.
      flushDue = true;
      channel.eventLoop().execute(flush);
    }
    exchange.written();
  }

  private void flush() {
    flushDue = false;
    channel.flush();
  }

  private void awaitDriver() {
    Runnable resume =
        () -> {
          while (!unsent.isEmpty() && (driver.isIdle() || !channel.isActive())) {
            write(unsent.remove());
          }
          if (!unsent.isEmpty()) {
            awaitDriver();
          }
        };
    driver.awaitIdle().subscribe(null, null, () -> channel.eventLoop().execute(resume));
  }

  private void closed() {
    fail(lost());
    read();
  }

  private void fail(Throwable cause) {
    failure = Objects.requireNonNullElse(failure, cause);
  }

  private void abandonAll() {
    for (Exchange exchange; (exchange = sent.poll()) != null; ) {
      end(exchange, failure);
    }
  }

  private static void end(Exchange exchange, @Nullable Throwable failure) {
    try {
      exchange.end(failure);
    } catch (Throwable thrown) {
      LOG.warn("A signal of a statement was not handled.", thrown);
    }
  }

  private static R2dbcException lost() {
    return new R2dbcNonTransientResourceException("The connection is closed", "08006");
  }
}
