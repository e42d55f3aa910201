package dev.sluice.spring;

import dev.sluice.annotation.Machinery;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;

/** Supplies a {@code Database} and its stores over the application's connection factory. */
@AutoConfiguration(
    afterName = {
      "org.springframework.boot.r2dbc.autoconfigure.R2dbcAutoConfiguration",
      "org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration"
    },
    beforeName = {
      "org.springframework.boot.r2dbc.autoconfigure.R2dbcInitializationAutoConfiguration",
      "org.springframework.boot.r2dbc.autoconfigure.R2dbcTransactionManagerAutoConfiguration",
      "org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration"
    })
@Conditional(BootVersionCheck.class)
@EnableConfigurationProperties(SluiceProperties.class)
@Import({
  UrlCheck.class,
  JsonBeans.class,
  DatabaseBeans.class,
  StoreBeans.class,
  ScriptBeans.class,
  RepositoryBeans.class,
  WebBeans.class
})
@SuppressWarnings("exports") // Only Spring reads the classes that these annotations name.
@Machinery
public final class SluiceAutoConfiguration {
  SluiceAutoConfiguration() {}
}
