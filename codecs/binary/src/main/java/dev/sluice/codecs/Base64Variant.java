package dev.sluice.codecs;

import java.util.Base64;

/** A Base64 alphabet with its padding character, and the JDK coders that know the alphabet. */
record Base64Variant(Alphabet alphabet, char pad, Base64.Encoder encoder, Base64.Decoder decoder) {
  static final Base64Variant STANDARD = of("+/", '=', Base64.getEncoder(), Base64.getDecoder());
  static final Base64Variant URL = of("-_", '=', Base64.getUrlEncoder(), Base64.getUrlDecoder());
  static final Base64Variant HTTP = of("-_", '$', Base64.getUrlEncoder(), Base64.getUrlDecoder());

  private static Base64Variant of(
      String lastTwo, char pad, Base64.Encoder encoder, Base64.Decoder decoder) {
    var alphabet = new Alphabet(Alphabet.UPPER + Alphabet.LOWER + Alphabet.DIGITS + lastTwo);
    return new Base64Variant(alphabet, pad, encoder.withoutPadding(), decoder);
  }
}
