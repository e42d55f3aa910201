package dev.sluice.webflux;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Shop {
  private Shop() {}

  public static void main(String[] arguments) {
    SpringApplication.run(Shop.class, arguments);
  }
}
