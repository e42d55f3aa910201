package dev.sluice.codecs;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class HexDumpTest {
  @Test
  void streamsTheClassicLayout() {
    var data = Flux.just("Hello, Wor", "ld! {|}~z`").map(US_ASCII::encode);
    Flux<ByteBuffer> dump = data.transform(Encodings.hexDump()::encode);
    assertThat(dump.map(US_ASCII::decode).reduce("", (a, b) -> a + b).block())
        .isEqualTo(
            """
            0000: 48 65 6C 6C 6F 2C 20 57   6F 72 6C 64 21 20 7B 7C  Hello, World! ..
            0010: 7D 7E 7A 60                                        ..z`
            """);
    var back =
        dump.transform(Encodings.hexDump()::decode)
            .transform(Encodings.base64Mime()::encode)
            .transform(Encodings.base64()::decode);
    assertThat(back.map(US_ASCII::decode).reduce("", (a, b) -> a + b).block())
        .isEqualTo("Hello, World! {|}~z`");
  }
}
