package dev.sluice.codecs;

/**
 * The encodings on offer.
 *
 * <pre>{@code
 * Flux<ByteBuffer> text = bytes.transform(Encodings.base64()::encode);
 * }</pre>
 */
public final class Encodings {
  private static final String DEFAULT_UU_NAME = "encoder.buf";
  private static final int DEFAULT_UU_MODE = 644;

  private Encodings() {}

  /** Standard Base64 (RFC 4648), padded, in one line. */
  public static Base64Encoding base64() {
    return new Base64Encoding(new Base64Format(Base64Variant.STANDARD), false);
  }

  /** Base64 for mail: lines of 76 characters, separated by CRLF. */
  public static Base64Encoding base64Mime() {
    return base64().withLines(76, LineEnd.CRLF);
  }

  /**
   * Base64 for the body of a PEM file: lines of 64 characters, separated by LF. OpenSSL also needs
   * {@link Base64Encoding#withFinalLineEnd}.
   */
  public static Base64Encoding base64Pem() {
    return base64().withLines(64, LineEnd.LF);
  }

  /** Base64 with {@code -} and {@code _} for {@code +} and {@code /}, padded, in one line. */
  public static Base64Encoding base64Url() {
    return new Base64Encoding(new Base64Format(Base64Variant.URL), false);
  }

  /** Like {@link #base64Url}, but padded with {@code $}. */
  public static Base64Encoding http64() {
    return new Base64Encoding(new Base64Format(Base64Variant.HTTP), false);
  }

  /** Two lower-case hex digits for each byte. Unless strict, it reads either case. */
  public static Encoding hex() {
    return lenient(PlainHex.LOWER);
  }

  /** Two upper-case hex digits for each byte. Unless strict, it reads either case. */
  public static Encoding hexUpperCase() {
    return lenient(PlainHex.UPPER);
  }

  /** The dump of Sun's {@code HexDumpEncoder}, whose four-digit offsets wrap at 64 KiB. */
  public static Encoding hexDump() {
    return lenient(new HexDump(DumpLine.CLASSIC, 0));
  }

  /** The dump that {@code hexdump -Cv} prints. */
  public static Encoding canonicalHexDump() {
    return canonicalHexDump(0);
  }

  /** The dump that {@code hexdump -Cv} prints, for data that starts at an offset in its file. */
  public static Encoding canonicalHexDump(long startOffset) {
    if (startOffset < 0) {
      throw new IllegalArgumentException("The start offset is negative: " + startOffset + ".");
    }
    return lenient(new HexDump(DumpLine.CANONICAL, startOffset));
  }

  /** uuencode in its common form, with backticks, for a file {@code encoder.buf} of mode 644. */
  public static Encoding uuencode() {
    return uuencode(DEFAULT_UU_NAME, DEFAULT_UU_MODE);
  }

  /**
   * uuencode in its common form. Give the mode as it is printed: 644, not 0644. Unless strict, it
   * reads every form, with any name and mode.
   */
  public static Encoding uuencode(String name, int mode) {
    return lenient(new UuFormat(name, mode, false).toFormat());
  }

  /** Like {@link #uuencode()}, but writes what Sun's {@code UUEncoder} does. */
  public static Encoding sunUuencode() {
    return sunUuencode(DEFAULT_UU_NAME, DEFAULT_UU_MODE);
  }

  /** Like {@link #uuencode(String, int)}, but writes what Sun's {@code UUEncoder} does. */
  public static Encoding sunUuencode(String name, int mode) {
    return lenient(new UuFormat(name, mode, true).toFormat());
  }

  /** The format of Sun's {@code UCEncoder}. Decoding checks parity, line sequence and CRC. */
  public static Encoding uc() {
    return lenient(new UcFormat().toFormat());
  }

  /** An encoding of your own. It decodes if the format has {@link LineFormat#decodeLine}. */
  public static Encoding of(LineFormat format) {
    return lenient(new AtomLines(format));
  }

  private static Encoding lenient(Format format) {
    return new Encoding(format, false);
  }
}
