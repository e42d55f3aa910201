package dev.sluice.loader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.Charset;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;

/** The entry point, and what becomes of errors. */
@Command(
    name = "loader",
    description =
        "Moves CSV, JSON Lines and XML files into tables and back, and tables between databases.",
    subcommands = {LoadCommand.class, ExportCommand.class, CopyCommand.class, CellCommand.class},
    scope = CommandLine.ScopeType.INHERIT,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done",
      "1:Failed",
      "2:Wrong usage",
      "3:Loaded, but some records were rejected"
    })
public final class Loader {
  static final int FAILED = 1;
  static final int SOME_REJECTED = 3;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  final InputStream in;
  final OutputStream out;
  final PrintWriter err;

  private Loader(InputStream in, OutputStream out, PrintWriter err) {
    this.in = in;
    this.out = out;
    this.err = err;
  }

  /** Runs one command and exits with its code. */
  public static void main(String[] arguments) {
    System.exit(
        run(
            new FileOutputStream(FileDescriptor.out),
            new PrintWriter(System.err, true, Charset.defaultCharset()),
            arguments));
  }

  static int run(OutputStream out, PrintWriter err, String... arguments) {
    return run(System.in, out, err, arguments);
  }

  static int run(InputStream in, OutputStream out, PrintWriter err, String... arguments) {
    return new CommandLine(new Loader(in, out, err))
        .setOut(new PrintWriter(out, true, UTF_8))
        .setErr(err)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              err.println("loader: " + Messages.explain(Exceptions.unwrap(failure)));
              return FAILED;
            })
        .execute(arguments);
  }

  static void copy(Flux<ByteBuffer> bytes, OutputStream target) throws IOException {
    OutputStream buffered = new BufferedOutputStream(target, 1 << 16);
    WritableByteChannel channel = Channels.newChannel(buffered);
    for (ByteBuffer buffer : bytes.toIterable(64)) {
      channel.write(buffer);
    }
    buffered.flush();
  }

  static boolean isStandardStream(Path file) {
    return file.toString().equals("-");
  }
}
