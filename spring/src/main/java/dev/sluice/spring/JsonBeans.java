package dev.sluice.spring;

import dev.sluice.mapping.JsonCodec;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.json.JsonMapper;

/** JSON columns through the application's Jackson mapper. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(JsonMapper.class)
final class JsonBeans {
  @Bean
  @ConditionalOnMissingBean
  @ConditionalOnSingleCandidate(JsonMapper.class)
  JsonCodec sluiceJsonCodec(JsonMapper mapper) {
    return JsonCodec.of(
        mapper::writeValueAsString,
        (json, type) -> mapper.readValue(json, mapper.constructType(type)));
  }
}
