package dev.sluice.webflux;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.web.filter.reactive.ServerWebExchangeContextFilter;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Shop {
  private Shop() {}

  /** Lets a download see that its request is a {@code HEAD}. */
  @Bean
  static ServerWebExchangeContextFilter exchangeInContext() {
    return new ServerWebExchangeContextFilter();
  }

  public static void main(String[] arguments) {
    SpringApplication.run(Shop.class, arguments);
  }
}
