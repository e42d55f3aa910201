package dev.sluice.spring;

import org.springframework.boot.SpringBootVersion;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Stops an older Boot with the remedy, before the starter's beans collide with its own. */
final class BootVersionCheck implements Condition {
  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    String version = SpringBootVersion.getVersion();
    if (version.matches("[0-3]\\..*")) {
      throw new IllegalStateException(
          "Sluice's starter needs Spring Boot 4.0 or later, and this is "
              + version
              + ". Upgrade, or else exclude the dependency spring-boot-starter-r2dbc, set"
              + " spring.autoconfigure.exclude=dev.sluice.spring.SluiceAutoConfiguration"
              + " and declare a Database bean, as the manual's page on Spring Boot shows.");
    }
    return true;
  }
}
