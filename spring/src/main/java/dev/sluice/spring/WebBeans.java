package dev.sluice.spring;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.filter.reactive.ServerWebExchangeContextFilter;
import org.springframework.web.reactive.function.server.ServerResponse;

/** What a WebFlux application gets besides. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ServerResponse.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
final class WebBeans {
  @Bean
  @ConditionalOnBooleanProperty(name = "sluice.problem-details", matchIfMissing = true)
  ProblemResponses sluiceProblemResponses(ObjectProvider<ServerCodecConfigurer> codecs) {
    return new ProblemResponses(codecs.getIfAvailable(ServerCodecConfigurer::create).getWriters());
  }

  /** Lets a download see that its request is a HEAD, and so read no content. */
  @Bean
  @ConditionalOnMissingBean
  ServerWebExchangeContextFilter sluiceExchangeContext() {
    return new ServerWebExchangeContextFilter();
  }
}
