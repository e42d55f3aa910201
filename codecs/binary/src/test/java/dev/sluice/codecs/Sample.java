package dev.sluice.codecs;

/** One of each encoding, for what must hold of them all. */
enum Sample {
  BASE64(Encodings.base64()),
  BASE64_UNPADDED(Encodings.base64().withoutPadding()),
  BASE64_ODD_LINES(Encodings.base64().withLines(7, LineEnd.CRLF)),
  MIME(Encodings.base64Mime()),
  PEM(Encodings.base64Pem()),
  OPENSSL(Encodings.base64Pem().withFinalLineEnd()),
  ODD_ENDED_LINES(
      Encodings.base64().withoutPadding().withLines(3, LineEnd.CRLF).withFinalLineEnd()),
  ONE_ENDED_LINE(Encodings.base64().withFinalLineEnd()),
  URL(Encodings.base64Url()),
  HTTP64(Encodings.http64()),
  HEX(Encodings.hex()),
  HEX_UPPER_CASE(Encodings.hexUpperCase()),
  HEX_DUMP(Encodings.hexDump()),
  CANONICAL_DUMP(Encodings.canonicalHexDump()),
  CANONICAL_DUMP_NEAR_4_GIB(Encodings.canonicalHexDump((1L << 32) - 21)),
  UU(Encodings.uuencode()),
  SUN_UU(Encodings.sunUuencode()),
  UC(Encodings.uc()),
  CUSTOM(Encodings.of(new CountedDecimals()));

  @SuppressWarnings("ImmutableEnumChecker") // Encodings are immutable.
  final Encoding encoding;

  Sample(Encoding encoding) {
    this.encoding = encoding;
  }
}
