package dev.sluice.spring;

import dev.sluice.connection.internal.Endpoint;
import dev.sluice.connection.internal.Urls;
import io.r2dbc.spi.ConnectionFactoryOptions;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/**
 * Finds a bad URL or a missing dialect before Boot does, whose errors would repeat the password.
 */
final class UrlCheck implements BeanFactoryPostProcessor {
  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    String url = beans.getBean(Environment.class).getProperty("spring.r2dbc.url", "");
    // Another driver, such as a cloud's, may stand in front of ours with a syntax of its own.
    if (url.matches("jdbc:.*|r2dbcs?:(pool:)?(h2|postgres|postgresql):.*")) {
      Endpoint.dialect(
          Urls.parse(url).getRequiredValue(ConnectionFactoryOptions.DRIVER).toString());
    }
  }
}
